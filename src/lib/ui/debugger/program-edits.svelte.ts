import { untrack } from 'svelte';
import type { AppliedRepair, ProgramEditor } from '../diagnosis/program-editor';
import { savedValue, type SavedFormat, type SavedValue } from '../storage/saved-value.svelte';
import { isRecord, sameJson } from '../storage/three-way-merge';
import type { DebuggerView } from './debugger-view.svelte';

type Texts = Record<string, string>;

/** What a student has typed at one machine. */
export interface Edits {
  /** The files that differ from the original, as they were last assembled. */
  files: Texts;
  /** The files that the student had when they last went back to the original. */
  setAside: Texts;
  /** What is in the editor and is not yet assembled, by file. */
  drafts: Texts;
  /** What is typed in a quiz that asks for a repair, by the quiz's id and the field's number. */
  fixes: Texts;
}

function isTexts(value: unknown): value is Texts {
  return isRecord(value) && Object.values(value).every((text) => typeof text === 'string');
}

/** It is checked by hand, since a schema library would add to the script of every lesson. */
export const SAVED_EDITS: SavedFormat<Edits> = {
  empty: { files: {}, setAside: {}, drafts: {}, fixes: {} },
  pack: (edits) => ({ version: 1, ...edits }),
  unpack(stored) {
    const { version, files, setAside, drafts, fixes } = isRecord(stored) ? stored : {};
    if (Number(version) > 1) throw new Error('It was saved by a newer Ringside.');
    if (isTexts(files) && isTexts(setAside) && isTexts(drafts) && isTexts(fixes))
      return { files, setAside, drafts, fixes };
    throw new Error('It is damaged.');
  },
};

/** Keeps a student's edits to a machine's program, and puts them back in the machine. */
export class ProgramEdits implements ProgramEditor {
  readonly saved: SavedValue<Edits>;
  /** The editor was opened by the page and not by the student, so it must not take the focus. */
  isReopened = false;
  appliedRepair = $state.raw<AppliedRepair>();
  /** The files that were last put in the machine. A quiz may have loaded another program since. */
  #applied: Texts = {};
  /** Counts the loads, so that one which waited for the assembler can see that it is no longer wanted. */
  #loads = 0;

  /** With no `key`, the edits last only as long as the page. */
  constructor(
    private readonly view: DebuggerView,
    key: string | undefined,
  ) {
    this.saved = savedValue(key, SAVED_EDITS);
  }

  /** Whether the machine holds the student's stored program, and not the original or a quiz's. */
  get isLoaded(): boolean {
    const { program } = this.view.session;
    const files = Object.entries(this.saved.value.files);
    return files.some(([name, text]) => program.files[name] === text);
  }

  /** Whether there is an edited program that the machine does not hold. */
  get isWaiting(): boolean {
    const { files, setAside } = this.saved.value;
    return !this.isLoaded && Object.keys({ ...files, ...setAside }).length > 0;
  }

  /** Sets one text, or with none removes it. */
  setText(kind: keyof Edits, name: string, text?: string): void {
    const texts = { ...this.saved.value[kind] };
    if (text === undefined) delete texts[name];
    else texts[name] = text;
    this.saved.set({ ...this.saved.value, [kind]: texts });
  }

  /** Stores the files of the program that the student has just loaded. */
  keep(files: Texts): void {
    this.#applied = files;
    this.saved.set({ ...this.saved.value, files, setAside: {} });
  }

  textOf(file: string): string | undefined {
    const { drafts, files } = this.saved.value;
    return drafts[file] ?? files[file] ?? this.view.original.files[file];
  }

  async replaceAndRun(file: string, text: string): Promise<boolean> {
    const { view } = this;
    const { assembleEdits } = await import('./assemble-edits');
    const files = { ...this.saved.value.files, [file]: text };
    if (text === view.original.files[file]) delete files[file];
    const isEdited = Object.keys(files).length > 0;
    const program = isEdited ? assembleEdits(view.original, files).program : view.original;
    if (!program) return false;
    this.#applied = files;
    this.saved.set({ ...this.saved.value, files });
    this.setText('drafts', file);
    void view.load(program).then((isAtStart) => isAtStart && view.run());
    return true;
  }

  /** Goes back to the original program. The student's own is set aside, and is not lost. */
  restoreOriginal(): void {
    const { value } = this.saved;
    if (this.isLoaded) {
      this.#applied = {};
      this.saved.set({ ...value, files: {}, setAside: value.files });
    }
    void this.view.load(this.view.original);
  }

  /** Puts the original program in the machine, and leaves what is stored exactly as it is. */
  showOriginal(): Promise<boolean> {
    this.#loads++;
    this.#applied = this.saved.value.files;
    this.view.editing = undefined;
    return this.view.load(this.view.original);
  }

  loadWaiting(): void {
    const { files, setAside } = this.saved.value;
    this.keep({ ...setAside, ...files });
    void this.#apply();
  }

  /** Loads what is stored, and then follows it. Returns the function that stops that. */
  connect(): () => void {
    this.saved.load();
    this.view.editing = Object.keys(this.saved.value.drafts).at(0);
    this.isReopened = this.view.editing !== undefined;
    return $effect.root(() => {
      $effect(() => {
        if (!sameJson(this.saved.value.files, this.#applied)) untrack(() => void this.#apply());
      });
    });
  }

  /** Loads the stored files. If they no longer assemble, the editor opens on the first of them. */
  async #apply(): Promise<void> {
    const { view } = this;
    const files = (this.#applied = this.saved.value.files);
    const load = ++this.#loads;
    const [first] = Object.keys(files);
    if (first === undefined) return void view.load(view.original);
    const { assembleEdits } = await import('./assemble-edits');
    if (load !== this.#loads || !sameJson(files, this.#applied)) return;
    const { program } = assembleEdits(view.original, files);
    if (program) void view.load(program);
    else view.editing = first;
  }
}
