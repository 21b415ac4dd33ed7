import { SvelteMap } from 'svelte/reactivity';
import { InputError } from '../../exercise/exchange/input-error';
import { storageFailure } from '../storage/saved-value.svelte';
import { readSessionValue, writeSessionValue } from '../storage/session-storage';
import {
  deleteProject,
  listProjects,
  readProject,
  writeProject,
  type ProjectSummary,
  type StoredProject,
} from './project-store';
import { sameRun, type Project } from './project/project';

const CHANNEL = 'ringside:workbench';
/** Each tab has a program of its own open. An empty id stands for the list of programs. */
const OPEN_PROGRAM = 'workbench';

const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

/**
 * The user's programs, and the one that is open. A change is written at once. What could not be
 * written stays here, whichever page of the site is shown, and is tried again with the next change.
 */
class SavedProjects {
  project = $state.raw<Project>();
  /** Goes up when another program is opened. */
  opening = $state(0);
  /** Why work is not being saved, if it is not. */
  failure = $state<'blocked' | 'full'>();
  /** This tab and another changed the open program at once, and this tab's became a copy. */
  forked = $state(false);
  readonly unsaved = new SvelteMap<string, Project>();

  #id = '';
  #listed = $state.raw<ProjectSummary[]>([]);
  /** What this tab last read or wrote. */
  readonly #bases: Record<string, StoredProject | undefined> = {};
  #channel: BroadcastChannel | undefined;
  #writing: Promise<void> | undefined;

  /** The latest first. */
  get entries(): ProjectSummary[] {
    const unsaved = [...this.unsaved].map(([id, { title, files }]) => ({
      ...{ id, title, files: files.length },
      changed: Date.now(),
    }));
    const saved = this.#listed.filter(({ id }) => !this.unsaved.has(id));
    return [...unsaved, ...saved].sort((a, b) => b.changed - a.changed);
  }

  /** Reads the list, and opens what this tab had open, or else the latest. */
  async connect(): Promise<void> {
    if (this.#channel) return;
    this.#channel = new BroadcastChannel(CHANNEL);
    this.#channel.onmessage = ({ data }) => void this.#follow(data);
    addEventListener('beforeunload', (event) => this.unsaved.size > 0 && event.preventDefault());
    await this.#list();
    const id = readSessionValue(OPEN_PROGRAM) ?? this.entries.at(0)?.id;
    if (this.entries.some((entry) => entry.id === id && !entry.problem)) await this.open(id ?? '');
  }

  /** Throws an `InputError` if the program cannot be read. */
  async open(id: string): Promise<void> {
    const project = this.unsaved.get(id) ?? (await this.#read(id));
    if (!project) throw new InputError('This program can no longer be read from the browser.');
    this.#show(id, project);
  }

  async close(): Promise<void> {
    this.#show('', undefined);
    await this.#writing;
    await this.#list();
  }

  /** Opens a project beside the others. If one of them is the same, that one is opened. */
  async add(project: Project): Promise<void> {
    await this.#writing;
    await this.#list();
    for (const { id, title, problem } of this.entries) {
      if (problem || title !== project.title) continue;
      const twin = this.unsaved.get(id) ?? (await this.#read(id).catch(() => undefined));
      if (twin && sameRun(twin, project)) return this.#show(id, twin);
    }
    this.#show(newId(), project);
    this.change(project);
  }

  change(project: Project): void {
    this.project = project;
    this.unsaved.set(this.#id, project);
    this.save();
  }

  save(): void {
    this.#writing ??= this.#writeAll().finally(() => (this.#writing = undefined));
  }

  /** Resolves to what was deleted, so that it can be added again. */
  async delete(id: string): Promise<Project | undefined> {
    await this.#writing;
    const project = this.unsaved.get(id) ?? (await this.#read(id));
    this.unsaved.delete(id);
    await deleteProject(id).catch((error) => this.#fail(error));
    this.#channel?.postMessage(id);
    await this.#list();
    this.save();
    return project;
  }

  #show(id: string, project: Project | undefined): void {
    writeSessionValue(OPEN_PROGRAM, (this.#id = id));
    this.project = project;
    this.forked = false;
    this.opening++;
  }

  #fail(error: unknown): undefined {
    if (error instanceof InputError) throw error;
    this.failure = storageFailure(error);
  }

  async #list(): Promise<void> {
    try {
      this.#listed = await listProjects();
    } catch (error) {
      this.#fail(error);
    }
  }

  async #read(id: string): Promise<Project | undefined> {
    const stored = await readProject(id).catch((error) => this.#fail(error));
    // Edits made during the read are based on the older revision, so that must stay their base.
    if (this.unsaved.has(id)) return this.unsaved.get(id);
    this.#bases[id] = stored;
    return stored?.project;
  }

  async #follow(id: unknown): Promise<void> {
    if (!this.project) return this.#list();
    if (id !== this.#id) return;
    const project = await this.#read(id).catch(() => undefined);
    if (project && id === this.#id) this.project = project;
  }

  async #writeAll(): Promise<void> {
    const failed: Project[] = [];
    for (;;) {
      const next = [...this.unsaved].find(([, project]) => !failed.includes(project));
      if (!next) break;
      try {
        await this.#write(...next);
        if (this.unsaved.size === 0) this.failure = undefined;
      } catch (error) {
        failed.push(next[1]);
        this.#fail(error);
      }
    }
  }

  async #write(id: string, project: Project): Promise<void> {
    const stored = await writeProject(id, project, this.#bases[id]);
    if (!stored) return this.#fork(id, this.unsaved.get(id) ?? project);
    this.#bases[id] = stored;
    if (this.unsaved.get(id) === project) this.unsaved.delete(id);
    this.#channel?.postMessage(id);
  }

  #fork(id: string, project: Project): void {
    const copy = { ...project, title: `${project.title} (copy)` };
    const copyId = newId();
    this.unsaved.delete(id);
    this.unsaved.set(copyId, copy);
    if (id !== this.#id) return;
    writeSessionValue(OPEN_PROGRAM, (this.#id = copyId));
    this.project = copy;
    this.forked = true;
  }
}

export const savedProjects = new SavedProjects();
