import { untrack } from 'svelte';
import type { Answer } from '$lib/exercise/quiz/answer';
import type { QuizMachine } from '$lib/exercise/quiz/fix';
import type { Quiz, Verdict } from '$lib/exercise/quiz/quiz';
import type { LoggedEdit } from '$lib/exercise/replay';
import { progress } from '$lib/ui/course/progress.svelte';
import type { DebuggerView } from '$lib/ui/debugger/debugger-view.svelte';
import { sameJson } from '$lib/ui/storage/three-way-merge';
import { useAnswerSheet, type RecordedAnswer } from './answer-sheet';
import { showRun } from './show-run';

/** After this many wrong answers the student may ask for the right one. */
const TRIES_BEFORE_ANSWER = 3;

/**
 * The state of one quiz while a student answers it. Create it while a component is being set up.
 */
export class QuizAttempt {
  verdict = $state.raw<Verdict>();
  tries = $state(0);
  readonly original: QuizMachine;
  /** The answer that an assignment has for this quiz, from this tab or another. */
  saved = $state.raw<Answer>();
  readonly #sheet = useAnswerSheet();
  #revealed = false;
  /** The last answer that this quiz has read from the answer sheet. */
  #known: RecordedAnswer | undefined;

  constructor(
    readonly quiz: Quiz,
    readonly id: string,
    readonly view: DebuggerView,
  ) {
    this.original = { program: view.original, options: view.options };
    this.#follow(this.#sheet?.saved(id));
    $effect(() => {
      const given = this.#sheet?.saved(id);
      untrack(() => this.#follow(given));
    });
  }

  get mayReveal(): boolean {
    return this.tries >= TRIES_BEFORE_ANSWER && this.verdict?.result !== 'right';
  }

  /** An answer that was shown does not count towards the student's progress. */
  reveal(): void {
    this.#revealed = true;
  }

  record(verdict: Verdict, answer?: Answer): void {
    this.verdict = verdict;
    if (verdict.result === 'unreadable') return;
    this.tries++;
    if (this.#revealed) return;
    const right = verdict.result === 'right';
    if (answer) this.#sheet?.record(this.id, { answer, right });
    this.#known = this.#sheet?.saved(this.id);
    if (answer && sameJson(answer, this.#known?.answer)) this.saved = answer;
    if (right) progress.solve(this.id);
  }

  /** Plays the quiz's step on the machine, in the lesson's program or in the student's version. */
  async watch(
    program = this.original.program,
    edits: readonly LoggedEdit[] = [],
    step = this.quiz.step,
  ): Promise<void> {
    await showRun(this.view, program, edits, step);
    this.view.show(this.view.sceneIndex, 0);

    this.view.reveal('machine');
    this.view.playing = true;
  }

  #follow(given: RecordedAnswer | undefined): void {
    if (!given || sameJson(given, this.#known)) return;
    this.#known = given;
    this.saved = given.answer;
    this.verdict = given.right ? { result: 'right', message: this.quiz.explain ?? [] } : undefined;
  }
}
