import { readFileSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import * as v from 'valibot';
import type { LessonMachine } from '../lib/ui/lesson/lesson-module';
import { addComponent } from './components';
import { ContentError, oneOf, type ContentLine } from './content-error';
import { CONTENT_ROOT, readCourse, readGlossary } from './course';
import { PageDraft, scriptLiteral } from './draft';
import { headingSchema, readFrontmatter } from './frontmatter';
import { highlight, FENCE_LANGUAGES } from './highlight';
import { LessonParts, type LessonQuiz } from './lesson-parts';
import { readLessonLink } from './links';
import { readOpening } from './opening';
import { renderDraft } from './render';
import { scan, type Fence, type Tag } from './scan';

/** A Markdown page, checked, with its programs assembled and its quizzes answered. */
export interface LessonSource {
  file: string;
  metadata: object;
  machines: LessonMachine[];
  quizzes: LessonQuiz[];
  /** Svelte markup, and the import statements that it needs. */
  markup: string;
  imports: string[];
  /** The other files that were read. */
  dependencies: string[];
}

class LessonReader extends LessonParts {
  readonly draft = new PageDraft();
  readonly unclosed: Tag[] = [];

  openSection({ id }: LessonMachine): string {
    return this.draft.open('MachineSection', { id });
  }

  addTag(tag: Tag): void {
    const machine = (): LessonMachine => this.machineAt(tag);
    if (tag.name !== 'Machine') {
      return addComponent({ tag, draft: this.draft, machine }, this.unclosed);
    }
    const [outer] = this.unclosed;
    if (outer) throw new ContentError(tag, `A machine cannot stand inside <${outer.name}>.`);
    machine().opening = readOpening(tag, machine());
    const first = machine() === this.machines[0].machine;
    this.draft.addBlock(first ? '' : `</MachineSection>${this.openSection(machine())}`);
  }

  addFence(fence: Fence): void {
    const [language] = fence.info;
    const kind = oneOf(language || 'text', [...FENCE_LANGUAGES, 'quiz'], 'block', fence);
    const markup =
      kind === 'quiz' ? this.quiz(fence) : `{@html ${scriptLiteral(highlight(fence.body, kind))}}`;
    this.draft.addBlock(markup, fence.indent);
  }

  private quiz(fence: Fence): string {
    const { id } = this.addQuiz(fence);
    // The page's module exports its quizzes, so the markup refers to them and has no copy.
    return this.draft.open('Quiz', { id }, ` quiz={quizzes[${this.quizzes.length - 1}].quiz} />`);
  }
}

function checkLessonPath(path: string, where: ContentLine, root: string): void {
  const [, id] = /^\/course\/([^#]+?)\/?(?:#|$)/.exec(path) ?? [];
  const lessons = (): string[] =>
    readCourse(root).flatMap(({ lessons }) => lessons.map((each) => each.id));
  if (id && !lessons().includes(id))
    throw new ContentError(where, `There is no lesson at ${path}.`);
}

/** Reads any Markdown page below `root`. Throws a `ContentError` at its first mistake. */
export async function readLesson(file: string, root = CONTENT_ROOT): Promise<LessonSource> {
  const inCourse = resolve(file).startsWith(resolve(root, 'course') + sep);
  const schema: v.GenericSchema<unknown, object> = inCourse ? headingSchema : v.looseObject({});
  const { metadata, body } = readFrontmatter(readFileSync(file, 'utf8'), schema, file);
  const pieces = scan(body, file);
  const reader = new LessonReader();
  const { draft } = reader;

  for (const piece of pieces) {
    if (piece.kind === 'tag' && piece.name === 'Machine') reader.declare(piece, root);
  }
  for (const piece of pieces) {
    if (piece.kind === 'prose') draft.addProse(piece.text, piece.line);
    else if (piece.kind === 'tag') reader.addTag(piece);
    else reader.addFence(piece);
  }
  const [unclosed] = reader.unclosed;
  if (unclosed) throw new ContentError(unclosed, `<${unclosed.name}> is never closed.`);

  const glossary = readGlossary(root);
  const html = await renderDraft(draft, {
    file,
    readLink: (link) =>
      readLessonLink({ ...link, glossary, machine: () => reader.machineAt(link) }),
    checkPath: (path, where) => checkLessonPath(path, where, root),
  });
  const machines = reader.machines.map(({ machine }) => machine);
  const markup = machines[0] ? `${reader.openSection(machines[0])}${html}</MachineSection>` : html;
  const { quizzes, dependencies } = reader;
  return { file, metadata, machines, quizzes, markup, imports: draft.imports(), dependencies };
}

/** The index.md of every lesson of the course, in order. */
export function lessonFiles(root = CONTENT_ROOT): string[] {
  return readCourse(root).flatMap(({ lessons }) => lessons.map(({ file }) => file));
}
