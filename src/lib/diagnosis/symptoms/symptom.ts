/** What is wrong with a run, and where to look for its cause. */
import type { SourceLine } from '../../assembler/program';
import type { CheckEvent } from '../../cpu/trace';
import type { DebugInfo } from '../../debugger/debug-info';
import type { SourceMap } from '../../debugger/source-map';
import type { Machine } from '../../pc/machine';
import { instructionName } from '../places';
import type { Logbook } from '../slice/logbook';
import type { Tracer } from '../slice/origins';
import type { Replay } from '../slice/replay';
import type { Seed } from '../slice/slice';

/** Instructions that would remove a symptom, if they ran between two steps. */
export interface MissingLines {
  /** `_` stands for a name or a number, `[_]` for a variable, and `\n` separates lines. */
  texts: string[];
  from: number;
  to: number;
  /** In place of the steps: they are data, and belong just above or below this line. */
  beside?: SourceLine;
}

/** A value that the run had, and one that would have been right in its place. */
export interface WantedValue {
  actual: number;
  wanted: number;
  /** It holds only where the program was loaded this time. */
  isAddress?: boolean;
}

export interface Evidence {
  /** Only what the run shows. */
  happened: string;
  /** Why that is wrong. */
  why: string;
  check?: CheckEvent;
  seeds: Seed[];
  missing?: MissingLines[];
  /** What is missing would work anywhere before this line, so it is proposed only here, or after an unused value. */
  belongsAt?: SourceLine;
  wanted?: WantedValue[];
}

export interface Symptom extends Evidence {
  id: string;
  step: number;
  /** The program is off its course from here, so a later crash is only a consequence. */
  derails?: boolean;
}

/** Noticing is done while the run is replayed. Explaining moves about in it, and so comes after. */
export interface Suspicion extends Pick<Symptom, 'id' | 'step' | 'derails'> {
  /** Undefined if a closer look clears the program. */
  explain(): Evidence | undefined;
}

/** A closer look may clear the first few of a kind. */
const LOOKS_PER_KIND = 8;

/** What the watchers work with. */
export class Inquiry {
  readonly suspicions: Suspicion[] = [];
  readonly replay: Replay;
  readonly logbook: Logbook;
  readonly machine: Machine;
  readonly debugInfo: DebugInfo;
  readonly sourceMap: SourceMap;
  /** The processor has left the program for good, so later steps show nothing of use. */
  isLost = false;
  /** The run has no crash, but it hangs or fails a test. */
  fails = false;

  /** `crashStep` is the step of the fault that the program could not handle, if there is one. */
  constructor(
    readonly tracer: Tracer,
    readonly crashStep: number | undefined,
  ) {
    ({ replay: this.replay, logbook: this.logbook } = tracer);
    ({
      machine: this.machine,
      debugInfo: this.debugInfo,
      sourceMap: this.sourceMap,
    } = this.replay.session);
  }

  get isDos(): boolean {
    return this.machine.image.kind === 'com' || this.machine.image.kind === 'exe';
  }

  suspect(id: string, step: number, explain: Suspicion['explain'], derails = false): void {
    if (this.suspicions.filter((other) => other.id === id).length < LOOKS_PER_KIND)
      this.suspicions.push({ id, step, derails, explain });
  }

  /** The instruction of a step, as a message names it. It moves the machine. */
  name(step: number): string {
    const moment = this.replay.moment(step);
    this.replay.at(step);
    // Code whose page has just vanished is most often still where it was with paging off.
    const source =
      moment.physical === undefined ? this.sourceMap.lineAt(moment.linear) : moment.source;
    // An edit may have put another instruction in the place of the line's own.
    const isEdited = this.replay.session.edits.some(
      ({ edit }) => edit.kind === 'memory' && (moment.physical ?? -1) - edit.physical in edit.bytes,
    );
    return instructionName(this.debugInfo, { ...moment, source: isEdited ? undefined : source });
  }
}
