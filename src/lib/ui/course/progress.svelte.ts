import { savedValue } from '../storage/saved-value.svelte';
import { mergeProgress, SAVED_PROGRESS, type PageProgress, type Pages } from './progress-format';

const NOT_SAVED =
  'This browser is not saving your progress, so it will go when you close the page.';

/** What the student has done, kept in this browser alone. */
class Progress {
  readonly #saved = savedValue('progress', SAVED_PROGRESS);
  #lesson = $state.raw<{ id: string; quizIds: string[] }>();

  get pages(): Pages {
    return this.#saved.value;
  }

  /** Why progress is not being saved, if it is not. */
  get problem(): string | undefined {
    return this.#saved.problem && `${NOT_SAVED} ${this.#saved.problem}`;
  }

  load(): void {
    this.#saved.load();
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
    this.#saved.update((pages) => ({ ...pages, [id]: { ...this.of(id), done } }));
  }

  add(pages: Pages): void {
    this.#saved.update((own) => mergeProgress(own, pages));
  }
}

export const progress = new Progress();
