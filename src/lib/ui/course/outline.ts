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

export interface GlossaryTerm {
  id: string;
  term: string;
  definition: string;
  /** The id of the chapter that brings the term in. */
  chapter: string;
}
