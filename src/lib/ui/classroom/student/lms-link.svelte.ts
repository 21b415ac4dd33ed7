import { hasWork, type HandIn, type Identity } from '$lib/exercise/classroom/hand-in';
import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
import { rosterIdOf, type Logins } from '$lib/exercise/classroom/lms/logins';
import type { ScormSession, Uncredited } from '$lib/exercise/classroom/lms/scorm-session';
import { unpackSuspendData, packSuspendData } from '$lib/exercise/classroom/lms/suspend-data';
import { roundPoints } from '$lib/exercise/classroom/points';
import type { ResolvedAssignment } from '$lib/exercise/classroom/resolved-assignment';
import { readPreference, writePreference } from '../../storage/preferences';
import { sameJson } from '../../storage/three-way-merge';
import { errorMessage } from '../error-message';
import type { StudentWork } from './student-work.svelte';
import { recallIdentity } from './identity';
import { savedHandIn } from './saved-hand-in';

const TYPING_PAUSE_MS = 3000;
const KEEP_A_FILE = 'Download your hand-in to keep it safe.';
const CLOSED =
  'Your course has closed this visit, so no score is sent. Open this activity again from your course.';
const UNCREDITED_NOTICES: Record<Uncredited, string> = {
  browse: 'Your course opened this as a preview, so your recorded score and status do not change.',
  review: 'Your course opened this for review, so your recorded score and status do not change.',
  'no-credit':
    'Your course opened this without credit, so your recorded score and status do not change.',
};

/** A package that an LMS has opened. */
export interface LmsLaunch {
  session: ScormSession;
  logins: Logins;
}

function percentOf({ score, points }: StudentWork): number {
  return roundPoints((100 * score) / (points || 1));
}

/** Holds the `savedAt` of the last work that both this browser and the LMS had whole. */
function syncedKey({ saved }: StudentWork): string {
  return `synced:${saved.key}`;
}

/** Two versions are kept only if both copies have changed since they were last the same. */
function takeIn(held: HandIn, studentWork: StudentWork): void {
  const synced = readPreference(syncedKey(studentWork));
  const { savedAt } = studentWork.handIn;
  if (savedAt === synced && Date.parse(held.savedAt) > Date.parse(savedAt))
    studentWork.advanceTo(held);
  else if (held.savedAt !== synced || !hasWork(studentWork.handIn)) studentWork.adopt(held);
  if (sameJson(held.work, studentWork.handIn.work))
    writePreference(syncedKey(studentWork), studentWork.handIn.savedAt);
}

/** Sends a student's work and score to an LMS as they change. */
export class LmsLink {
  /** The LMS's id for the student. It is empty in some previews. */
  readonly account: string;
  readonly name: string;
  /** Absent if the student has to be asked. */
  readonly who: Identity | undefined;
  /**
   * Whether the student must type an id, because the roster does not know the account and no work
   * is begun.
   */
  readonly asksId: boolean;
  /** A notice for the student if this visit does not count. */
  readonly notice: string | undefined;
  problem = $state<string>();
  readonly #session: ScormSession;
  /** The work that the LMS holds. */
  readonly #held: HandIn | undefined;
  /** Sends what has changed. It is set by `follow`. */
  #flush: (() => void) | undefined;
  /** Suspend data that cannot be read must not be written over. */
  readonly #unreadable: string | undefined;

  constructor(
    { session, logins }: LmsLaunch,
    private readonly resolved: ResolvedAssignment,
  ) {
    this.#session = session;
    try {
      const resumed = session.suspendData
        ? unpackSuspendData(session.suspendData, resolved.tasks)
        : undefined;
      this.#held = resumed?.handIn;
      if (resumed?.lost.length)
        this.problem = `This package has changed, so your work on ${this.#titles(resumed.lost)} could not be restored from your course.`;
    } catch (error) {
      this.#unreadable = `The work that your course holds cannot be read, and is left as it is. ${errorMessage(error)} ${KEEP_A_FILE}`;
      this.problem = this.#unreadable;
    }
    this.notice =
      session.uncredited &&
      `${UNCREDITED_NOTICES[session.uncredited]} What you do now is kept only in this browser.`;
    [this.account, this.name] = [session.student, session.name].map((text) =>
      text.trim().slice(0, CLASSROOM_LIMITS.line),
    );
    const { assignment } = resolved;
    const { account, name } = this;
    const listed = account ? rosterIdOf(assignment, logins, account) : undefined;
    const asked = this.#held ?? (account ? recallIdentity(assignment, account) : undefined);
    // Work that is begun keeps the id, and so the variant, that it was begun with.
    const local = [account, asked?.student].map((id) =>
      id ? savedHandIn(assignment, id).value : undefined,
    );
    const begun = [this.#held, ...local].find((handIn) => handIn && hasWork(handIn));
    const student = begun?.student ?? listed ?? asked?.student;
    const earlier = [begun, asked].find((who) => who?.student === student);
    this.asksId = !begun && listed === undefined;
    if (student)
      this.who = { student, name: name || (earlier?.name ?? ''), number: earlier?.number };
  }

  /** A sentence that says whether the score on the page goes to the LMS. */
  destination(studentWork: StudentWork): string {
    const { uncredited, recorded = 0 } = this.#session;
    if (uncredited || this.#unreadable) return 'This score does not go to your course.';
    if (recorded <= percentOf(studentWork)) return 'This score goes to your course.';
    return `Your course keeps your best score, which is ${recorded}%.`;
  }

  /** Ends the visit when the page is left. Returns the function that stops listening. */
  connect(): () => void {
    const listening = new AbortController();
    const { signal } = listening;
    // Chrome loses what is saved on unload.
    const leave = (): void => {
      this.#flush?.();
      this.#session.finish();
    };
    const comeBack = (): void => {
      if (!this.#session.reopen()) this.problem = CLOSED;
    };
    addEventListener('pagehide', leave, { signal });
    addEventListener('pageshow', comeBack, { signal });
    // Send the work before the page checks for unsaved work, because work that the LMS has counts
    // as saved.
    addEventListener('beforeunload', () => this.#flush?.(), { signal, capture: true });
    return () => listening.abort();
  }

  /** Commits a new score at once, and other changes when typing pauses. Call it in an effect. */
  follow(studentWork: StudentWork): () => void {
    const held = this.#held?.student === studentWork.who.student ? this.#held : undefined;
    if (held) takeIn(held, studentWork);
    let sent = { score: studentWork.score, savedAt: held?.savedAt };
    const flush = (): void => {
      const { handIn, score } = studentWork;
      // An id that the student typed is worth keeping even before there is any work.
      if (handIn.savedAt === sent.savedAt || !(hasWork(handIn) || this.asksId)) return;
      if (this.#send(studentWork)) sent = { score, savedAt: handIn.savedAt };
    };
    this.#flush = flush;
    flush();
    return $effect.root(() => {
      $effect(() => {
        const timer = setTimeout(flush, studentWork.score === sent.score ? TYPING_PAUSE_MS : 0);
        return () => clearTimeout(timer);
      });
    });
  }

  /** Returns whether the LMS took it. */
  #send(studentWork: StudentWork): boolean {
    const session = this.#session;
    if (this.#unreadable || session.uncredited) return false;
    const { handIn } = studentWork;
    const { data, leftOut } = packSuspendData(handIn, this.resolved.tasks);
    const hasScore = Object.values(handIn.work).some(({ share }) => share !== undefined);
    const tookWork = session.suspend(data);
    const tookScore =
      !hasScore || session.report(percentOf(studentWork), this.resolved.assignment.passMark);
    if (!tookWork || !tookScore) {
      const refusal = tookScore
        ? 'Your course did not take your work.'
        : 'Your course did not take your score.';
      this.problem = `${refusal} ${KEEP_A_FILE}`;
    } else if (leftOut.length > 0) {
      this.problem = `Your course has your score, but no room for your work on ${this.#titles(leftOut)}, which only this browser keeps. ${KEEP_A_FILE}`;
    } else {
      this.problem = undefined;
      studentWork.saved.markCopied();
      writePreference(syncedKey(studentWork), handIn.savedAt);
    }
    return tookWork && tookScore;
  }

  #titles(keys: string[]): string {
    const tasks = this.resolved.tasks.filter(({ key }) => keys.includes(key));
    return tasks.map(({ title }) => `“${title}”`).join(', ');
  }
}
