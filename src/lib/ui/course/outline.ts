export interface LessonEntry {
  /** `chapter/lesson`: the folders' names without their numbers. Progress is stored under it. */
  id: string;
  title: string;
  summary: string;
}

export interface Chapter<Lesson = LessonEntry> {
  id: string;
  number: number;
  title: string;
  summary: string;
  lessons: Lesson[];
}

export type LessonLink = Pick<LessonEntry, 'id' | 'title'>;

/** The part of the outline that one lesson's page needs. */
export interface LessonPlace {
  chapter: { id: string; title: string; lessonCount: number };
  /** The lesson's number within its chapter, counted from 1. */
  number: number;
  previous?: LessonLink;
  next?: LessonLink;
}

export interface GlossaryTerm {
  id: string;
  term: string;
  definition: string;
  /** The id of the chapter that introduces the term. */
  chapter: string;
}
