import type { Program } from '../../assembler/program';
import { Session } from '../../debugger/session';
import type { IsOwnFile } from '../blame';
import { startSession } from '../start';
import type { CheckFailed } from './harness';
import type { Lab } from './lab';

/** The results of runs of the unchanged program. They are kept because most checks begin with the same run. */
export type Landmarks = Map<string, number | CheckFailed>;

interface Run {
  session: Session;
  landmarks: Landmarks;
}

/** The sessions in which one student's program is checked. They are reused, because a new one is slow to make. */
export class ProgramRuns {
  /** Only the latest is kept, because each session holds a whole machine's memory. */
  private moved: (Run & { pspSegment: number }) | undefined;

  private constructor(
    private readonly usual: Run,
    private readonly lab: Lab,
  ) {}

  /** If the program cannot be loaded, this gives the reason instead. */
  static of(program: Program, lab: Lab): ProgramRuns | string {
    const session = startSession(program, { keys: lab.keys });
    if (typeof session === 'string') return session;
    return new ProgramRuns({ session, landmarks: new Map() }, lab);
  }

  readonly isOwn: IsOwnFile = (file) =>
    this.usual.session.debugInfo.isUserCode({ file }) || !Object.hasOwn(this.lab.files, file);

  /** A run at step 0. Throws a `LoadError` if the program does not fit at that segment. */
  start(pspSegment?: number): Run {
    const run = pspSegment === undefined ? this.usual : this.runAt(pspSegment);
    run.session.reset();
    return run;
  }

  private runAt(pspSegment: number): Run {
    if (this.moved?.pspSegment !== pspSegment) {
      const session = new Session(this.usual.session.program, { keys: this.lab.keys, pspSegment });
      this.moved = { session, landmarks: new Map(), pspSegment };
    }
    return this.moved;
  }
}
