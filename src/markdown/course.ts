import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as v from 'valibot';
import type {
  Chapter,
  GlossaryTerm,
  LessonEntry,
  LessonLink,
  LessonPlace,
} from '../lib/ui/course/outline';
import { ContentError } from './content-error';
import { headingSchema, readFrontmatter, readYaml, sentenceSchema } from './frontmatter';

export const CONTENT_ROOT = 'content';
const NUMBERED = /^(\d\d)-([a-z0-9]+(?:-[a-z0-9]+)*)$/;

export interface Folder {
  path: string;
  number: number;
  name: string;
}

export interface LessonFile extends LessonEntry {
  file: string;
}

export function numberedFolders(parent: string): Folder[] {
  const folders = readdirSync(parent, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort()
    .map((folder) => {
      const path = join(parent, folder);
      const [, number, name] = NUMBERED.exec(folder) ?? [];
      if (name) return { path, number: Number(number), name };
      throw new ContentError({ file: path, line: 1 }, 'Name this folder like "03-call-gates".');
    });
  const twin = folders.find((a, index) => folders.findIndex((b) => b.name === a.name) < index);
  if (twin) throw new ContentError({ file: twin.path, line: 1 }, 'Another folder has this name.');
  return folders;
}

function read(file: string): string {
  if (existsSync(file)) return readFileSync(file, 'utf8');
  throw new ContentError({ file, line: 1 }, 'This file is missing.');
}

/** The chapters that have lessons, in order. */
export function readCourse(root = CONTENT_ROOT): Chapter<LessonFile>[] {
  const chapters = numberedFolders(join(root, 'course')).map(({ path, number, name }) => {
    const file = join(path, 'chapter.yaml');
    const lessons = numberedFolders(path).map((lesson) => {
      const page = join(lesson.path, 'index.md');
      const { metadata } = readFrontmatter(read(page), headingSchema, page);
      return { ...metadata, id: `${name}/${lesson.name}`, file: page };
    });
    return { ...readYaml(read(file), headingSchema, { file, line: 1 }), id: name, number, lessons };
  });
  return chapters.filter(({ lessons }) => lessons.length > 0);
}

/** Where the lesson in `file` stands in the course. Undefined for a page that is no lesson. */
export function placeInCourse(file: string, root = CONTENT_ROOT): LessonPlace | undefined {
  const lessons = readCourse(root).flatMap((chapter) =>
    chapter.lessons.map((lesson, index) => ({ ...lesson, chapter, number: index + 1 })),
  );
  const index = lessons.findIndex((lesson) => resolve(lesson.file) === resolve(file));
  if (index < 0) return undefined;
  const linkTo = (lesson?: LessonEntry): LessonLink | undefined =>
    lesson && { id: lesson.id, title: lesson.title };
  const { chapter, number } = lessons[index];
  return {
    chapter: { id: chapter.id, title: chapter.title, lessonCount: chapter.lessons.length },
    number,
    previous: linkTo(lessons[index - 1]),
    next: linkTo(lessons[index + 1]),
  };
}

export function termId(term: string): string {
  return (term.toLowerCase().match(/[a-z0-9]+/g) ?? []).join('-');
}

/** Every chapter's terms, in the course's order. */
export function readGlossary(root = CONTENT_ROOT): GlossaryTerm[] {
  return numberedFolders(join(root, 'course')).flatMap(({ path, name }) => {
    const file = join(path, 'glossary.yaml');
    if (!existsSync(file)) return [];
    const terms = readYaml(read(file), v.record(v.string(), sentenceSchema), { file, line: 1 });
    return Object.entries(terms).map(([term, definition]) => ({
      id: termId(term),
      term,
      definition,
      chapter: name,
    }));
  });
}
