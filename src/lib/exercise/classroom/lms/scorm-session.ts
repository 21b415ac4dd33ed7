/** The run-time API of SCORM 1.2. All of its values are strings. */

export interface ScormApi {
  LMSInitialize(empty: ''): string;
  LMSGetValue(name: string): string;
  LMSSetValue(name: string, value: string): string;
  LMSCommit(empty: ''): string;
  LMSFinish(empty: ''): string;
}

export interface ScormWindow {
  API?: ScormApi;
  parent?: ScormWindow | null;
  opener?: ScormWindow | null;
}

const DEEPEST_FRAME = 50;

function apiAbove(frame: ScormWindow | null | undefined, depth = 0): ScormApi | undefined {
  if (!frame || depth > DEEPEST_FRAME) return undefined;
  try {
    if (frame.API) return frame.API;
  } catch {
    // A frame of another origin refuses to be read, and one above it may still be ours.
  }
  return frame.parent === frame ? undefined : apiAbove(frame.parent, depth + 1);
}

export function findScormApi(frame: ScormWindow): ScormApi | undefined {
  let top = frame;
  while (top.parent && top.parent !== top) top = top.parent;
  return apiAbove(frame) ?? apiAbove(frame.opener) ?? apiAbove(top.opener);
}

/** Some platforms answer with a boolean. */
function succeeded(result: unknown): boolean {
  return String(result) === 'true';
}

/** A duration in SCORM's form, HHHH:MM:SS. */
function timespan(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  const parts = [
    Math.min(9999, Math.floor(seconds / 3600)),
    Math.floor(seconds / 60) % 60,
    seconds % 60,
  ];
  return parts.map((part) => `${part}`.padStart(2, '0')).join(':');
}

/** A score from 0 to 100. An LMS that has none, or lacks the field, gives an empty string. */
function percentIn(text: string): number | undefined {
  const value = text.trim() ? Number(text) : NaN;
  return value >= 0 && value <= 100 ? value : undefined;
}

/** Why a visit does not count. */
export type Uncredited = 'browse' | 'review' | 'no-credit';

/** One visit of one student. It never lowers the result that the LMS has recorded. */
export class ScormSession {
  readonly student: string;
  readonly name: string;
  /** It is read whatever `cmi.core.entry` says, since a platform may keep it without saying "resume". */
  readonly suspendData: string;
  /** If this is set, the visit changes none of the recorded score, status and work. */
  readonly uncredited: Uncredited | undefined;
  /** The best score that the LMS has. */
  recorded: number | undefined;
  private status: string;
  /** The LMS judges the score by this itself, so it takes the place of the assignment's pass mark. */
  private readonly masteryScore: number | undefined;
  private began = Date.now();
  private finished = false;

  /** Returns undefined if the LMS refuses to start a session. */
  static begin(api: ScormApi): ScormSession | undefined {
    return succeeded(api.LMSInitialize('')) ? new ScormSession(api) : undefined;
  }

  private constructor(private readonly api: ScormApi) {
    const read = (name: string): string => String(api.LMSGetValue(name) ?? '');
    this.student = read('cmi.core.student_id');
    this.name = read('cmi.core.student_name');
    this.suspendData = read('cmi.suspend_data');
    this.recorded = percentIn(read('cmi.core.score.raw'));
    this.masteryScore = percentIn(read('cmi.student_data.mastery_score'));
    this.status = read('cmi.core.lesson_status');
    const [mode, credit] = [read('cmi.core.lesson_mode'), read('cmi.core.credit')];
    if (mode === 'browse' || mode === 'review') this.uncredited = mode;
    else if (credit === 'no-credit') this.uncredited = credit;

    // "suspend" asks for the data back at the next visit, and makes its entry "resume".
    this.write({ 'cmi.core.exit': 'suspend' });
    // An LMS takes a visit that sets no status for a completed one.
    const isFirst = this.status === 'not attempted';
    if (mode === 'browse' && isFirst) this.setStatus('browsed');
    if (!this.uncredited && (isFirst || this.status === 'browsed')) this.setStatus('incomplete');
  }

  /** Keeps the student's work for the next visit. Returns whether the LMS took it. */
  suspend(data: string): boolean {
    return !this.uncredited && this.write({ 'cmi.suspend_data': data });
  }

  /** Returns whether the LMS now has this score or a better one. */
  report(percent: number, passMark: number): boolean {
    if (this.uncredited) return false;
    if (percent < (this.recorded ?? 0)) return true;
    const scores = { 'cmi.core.score.min': '0', 'cmi.core.score.max': '100' };
    if (percent !== this.recorded && !this.write({ ...scores, 'cmi.core.score.raw': `${percent}` }))
      return false;
    this.recorded = percent;
    // Below the pass mark the status stays "incomplete", because platforms end the attempt on
    // "failed".
    return percent < (this.masteryScore ?? passMark) || this.setStatus('passed');
  }

  finish(): void {
    if (this.finished) return;
    this.write({ 'cmi.core.session_time': timespan(Date.now() - this.began) });
    this.api.LMSFinish('');
    this.finished = true;
  }

  /**
   * Starts the session again after `finish`, when the Back button restores the page. Not every LMS
   * allows it.
   */
  reopen(): boolean {
    if (!this.finished) return true;
    this.finished = !succeeded(this.api.LMSInitialize(''));
    this.began = Date.now();
    return this.write({ 'cmi.core.exit': 'suspend' });
  }

  private setStatus(status: string): boolean {
    if (status !== this.status && !this.write({ 'cmi.core.lesson_status': status })) return false;
    this.status = status;
    return true;
  }

  private write(values: Record<string, string>): boolean {
    if (this.finished) return false;
    const results = Object.entries(values).map(([name, value]) =>
      this.api.LMSSetValue(name, value),
    );
    return [...results, this.api.LMSCommit('')].every(succeeded);
  }
}
