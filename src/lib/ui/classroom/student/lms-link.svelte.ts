import type { Identity } from '$lib/exercise/classroom/hand-in';
import { roundPoints } from '$lib/exercise/classroom/assignment';
import { LIMITS } from '$lib/exercise/classroom/limits';
import type { ScormSession } from '$lib/exercise/classroom/lms/scorm-session';
import { resume, suspend } from '$lib/exercise/classroom/lms/suspend-data';
import type { Paper } from '$lib/exercise/classroom/paper';
import { sentenceFor } from '../wording';
import type { Desk } from './desk.svelte';

const TYPING_PAUSE_MS = 3000;
const KEEP_A_FILE = 'Download your hand-in to keep it safe.';

/** Keeps an LMS up to date with a student's desk. */
export class LmsLink {
  /** Absent if the LMS gives no id, as in some previews. */
  readonly who: Identity | undefined;
  problem = $state<string>();
  readonly #resumed: ReturnType<typeof resume> | undefined;
  /** Suspend data that cannot be read must not be written over. */
  readonly #unreadable: string | undefined;

  constructor(
    private readonly session: ScormSession,
    private readonly paper: Paper,
  ) {
    try {
      this.#resumed = session.suspendData ? resume(session.suspendData, paper.tasks) : undefined;
    } catch (error) {
      this.#unreadable = `The work that your course holds cannot be read, and is left as it is. ${sentenceFor(error)} ${KEEP_A_FILE}`;
    }
    const lost =
      this.#resumed?.lost.length &&
      `This package has changed, so ${this.#titles(this.#resumed.lost)} could not be restored from your course.`;
    this.problem = this.#unreadable ?? (lost || undefined);
    const [student, name] = [session.student, session.name].map((text) =>
      text.trim().slice(0, LIMITS.line),
    );
    this.who = student ? { student, name, number: this.#resumed?.handIn.number } : undefined;
  }

  /** Commits a new score at once, and other changes when typing pauses. Call it in an effect. */
  follow(desk: Desk): () => void {
    if (this.#resumed) desk.adopt(this.#resumed.handIn);
    let reported: { score: number; savedAt?: string } = {
      score: 0,
      savedAt: this.#resumed?.handIn.savedAt,
    };
    const report = (): void => {
      const { handIn, score } = desk;
      if (handIn.savedAt === reported.savedAt || Object.keys(handIn.work).length === 0) return;
      reported = { score, savedAt: handIn.savedAt };
      this.#report(desk);
    };
    const stop = $effect.root(() => {
      $effect(() => {
        const timer = setTimeout(report, desk.score === reported.score ? TYPING_PAUSE_MS : 0);
        return () => clearTimeout(timer);
      });
    });
    // Chrome loses what is saved on unload.
    const leave = (): void => {
      report();
      this.session.finish();
    };
    addEventListener('pagehide', leave);
    return () => {
      stop();
      removeEventListener('pagehide', leave);
    };
  }

  #report({ handIn, score, points }: Desk): void {
    if (this.#unreadable) return;
    const { data, leftOut } = suspend(handIn, this.paper.tasks);
    const percent = roundPoints((100 * score) / (points || 1));
    if (!this.session.report(percent, this.paper.assignment.passMark, data)) {
      this.problem = `Your course did not take your score. ${KEEP_A_FILE}`;
    } else if (leftOut.length > 0) {
      this.problem = `Your course has your score, but no room for ${this.#titles(leftOut)}, which only this browser keeps. ${KEEP_A_FILE}`;
    } else this.problem = undefined;
  }

  #titles(keys: string[]): string {
    const tasks = this.paper.tasks.filter(({ key }) => keys.includes(key));
    return `your work on ${tasks.map(({ title }) => `“${title}”`).join(', ')}`;
  }
}
