/** The run-time side of SCORM 1.2, whose every value is a string. */

export interface ScormApi {
  LMSInitialize(empty: ''): string;
  LMSGetValue(name: string): string;
  LMSSetValue(name: string, value: string): string;
  LMSCommit(empty: ''): string;
  LMSFinish(empty: ''): string;
}

export interface Frame {
  API?: ScormApi;
  parent?: Frame | null;
  opener?: Frame | null;
}

const DEEPEST_FRAME = 50;

function apiAbove(frame: Frame | null | undefined, depth = 0): ScormApi | undefined {
  if (!frame || depth > DEEPEST_FRAME) return undefined;
  try {
    if (frame.API) return frame.API;
  } catch {
    // A frame of another origin refuses to be read, and one above it may still be ours.
  }
  return frame.parent === frame ? undefined : apiAbove(frame.parent, depth + 1);
}

export function findScormApi(frame: Frame): ScormApi | undefined {
  let top = frame;
  while (top.parent && top.parent !== top) top = top.parent;
  return apiAbove(frame) ?? apiAbove(frame.opener) ?? apiAbove(top.opener);
}

/** Some platforms answer with a boolean. */
function succeeded(result: unknown): boolean {
  return String(result) === 'true';
}

/** HHHH:MM:SS */
function timespan(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  const parts = [
    Math.min(9999, Math.floor(seconds / 3600)),
    Math.floor(seconds / 60) % 60,
    seconds % 60,
  ];
  return parts.map((part) => `${part}`.padStart(2, '0')).join(':');
}

/** One visit of one student. */
export class ScormSession {
  readonly student: string;
  readonly name: string;
  readonly suspendData: string;
  private readonly began = Date.now();
  private finished = false;

  /** Gives nothing if the LMS refuses to begin. */
  static begin(api: ScormApi): ScormSession | undefined {
    return succeeded(api.LMSInitialize('')) ? new ScormSession(api) : undefined;
  }

  private constructor(private readonly api: ScormApi) {
    const read = (name: string): string => String(api.LMSGetValue(name) ?? '');
    this.student = read('cmi.core.student_id');
    this.name = read('cmi.core.student_name');
    this.suspendData = read('cmi.suspend_data');
    // "suspend" asks for the data back at the next visit.
    this.write({ 'cmi.core.exit': 'suspend' });
    if (read('cmi.core.lesson_status') !== 'not attempted') return;
    this.write({ 'cmi.core.lesson_status': 'incomplete' });
  }

  /** Short of the pass mark the status is "incomplete": on "failed", platforms end the attempt. */
  report(percent: number, passMark: number, suspendData: string): boolean {
    return this.write({
      'cmi.suspend_data': suspendData,
      'cmi.core.score.min': '0',
      'cmi.core.score.max': '100',
      'cmi.core.score.raw': `${percent}`,
      'cmi.core.lesson_status': percent >= passMark ? 'passed' : 'incomplete',
    });
  }

  finish(): void {
    if (this.finished) return;
    this.write({ 'cmi.core.session_time': timespan(Date.now() - this.began) });
    this.api.LMSFinish('');
    this.finished = true;
  }

  private write(values: Record<string, string>): boolean {
    if (this.finished) return false;
    const results = Object.entries(values).map(([name, value]) =>
      this.api.LMSSetValue(name, value),
    );
    return [...results, this.api.LMSCommit('')].every(succeeded);
  }
}
