import { readLocal, watchLocal, writeLocal } from '../shell/local-store';
import {
  mergeProgress,
  packProgress,
  ProgressError,
  unpackProgress,
  type PageProgress,
  type Pages,
} from './progress-format';

const KEY = 'progress';
const NOT_SAVED =
  'This browser is not saving your progress, so it will go when you close the page.';

/** What the student has done, kept in this browser alone. */
class Progress {
  pages = $state.raw<Pages>({});
  /** Why progress is not being saved, if it is not. */
  problem = $state<string>();
  #lesson = $state.raw<{ id: string; quizIds: string[] }>();
  /** What is stored cannot be read, so it must not be written over. */
  #foreign = false;

  /** Reads what is stored and follows other tabs. Returns the function that stops that. */
  connect(): () => void {
    this.#read();
    return watchLocal(KEY, () => this.#read());
  }

  /** Names the lesson that `solve` is about. */
  enter(id: string, quizIds: string[]): () => void {
    this.#lesson = { id, quizIds };
    return () => (this.#lesson = undefined);
  }

  of(id: string): PageProgress {
    return this.pages[id] ?? { done: false, solved: [] };
  }

  isSolved(quizId: string): boolean {
    return this.#lesson !== undefined && this.of(this.#lesson.id).solved.includes(quizId);
  }

  /** Passing a lesson's last open quiz finishes it. */
  solve(quizId: string): void {
    if (!this.#lesson) return;
    const { id, quizIds } = this.#lesson;
    const done = quizIds.every((other) => other === quizId || this.isSolved(other));
    this.add({ [id]: { done, solved: [quizId] } });
  }

  setDone(id: string, done: boolean): void {
    this.#write({ ...this.pages, [id]: { ...this.of(id), done } });
  }

  add(pages: Pages): void {
    this.#write(mergeProgress(this.pages, pages));
  }

  #read(): void {
    const stored = readLocal(KEY);
    try {
      if (stored !== undefined) this.pages = unpackProgress(stored);
    } catch (error) {
      if (!(error instanceof ProgressError)) throw error;
      this.#foreign = true;
      this.problem = `${error.message} ${NOT_SAVED}`;
    }
  }

  #write(pages: Pages): void {
    this.pages = pages;
    if (!this.#foreign) this.problem = writeLocal(KEY, packProgress(pages)) ? undefined : NOT_SAVED;
  }
}

export const progress = new Progress();
