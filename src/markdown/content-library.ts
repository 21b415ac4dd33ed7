import { readFileSync } from 'node:fs';
import type { LessonQuizzes, ContentLibrary } from '../lib/exercise/classroom/resolved-assignment';
import { forStudents } from '../lib/exercise/lab/lab';
import { CONTENT_ROOT, readCourse } from './course';
import { headingSchema, readFrontmatter } from './frontmatter';
import { labFolders, readLab } from './labs';
import { LessonParts } from './lesson-parts';
import { scan } from './scan';

function readQuizzes(file: string, root: string): LessonQuizzes {
  const { metadata, body } = readFrontmatter(readFileSync(file, 'utf8'), headingSchema, file);
  const pieces = scan(body, file);
  const parts = new LessonParts();
  for (const piece of pieces) {
    if (piece.kind === 'tag' && piece.name === 'Machine') parts.declare(piece, root);
  }
  for (const piece of pieces) {
    if (piece.kind === 'fence' && piece.info[0] === 'quiz') parts.addQuiz(piece);
  }
  const quizzes = parts.quizzes.map(({ id, quiz, machine }) => ({ id, quiz, original: machine }));
  return { title: metadata.title, quizzes };
}

/** The labs and lessons below `root` as the site has them, so that both give the same marks. */
export function contentLibrary(root = CONTENT_ROOT): ContentLibrary {
  return {
    async lab(wanted) {
      const folder = labFolders(root).find(({ name }) => name === wanted);
      return folder && forStudents(readLab(folder.path, root));
    },
    async lesson(wanted) {
      const lessons = readCourse(root).flatMap((chapter) => chapter.lessons);
      const lesson = lessons.find(({ id }) => id === wanted);
      return lesson && readQuizzes(lesson.file, root);
    },
  };
}
