/** Follows values back from where they are to where they were made. */
import { sameLine, type SourceLine, type Span, spanAt } from '../../assembler/program';
import { groupBy } from '../../base/lists';
import { REGISTER_NAMES } from '../../cpu/state/registers';
import { FIRMWARE_DATA_END } from '../../pc/firmware/data-area';
import { DESCRIPTOR_SIZE } from '../../x86/descriptor';
import type { Edit } from '../../debugger/edits';
import { addressInputs, flowInto, type FlowRole } from './flow';
import { Logbook } from './logbook';
import { isHardwareInterrupt, type ObservedStep, type Replay } from './replay';
import type { Writer } from '../report';
import { physicalBytesOf, isSegmentName, segmentIn, type Spot } from './spots';
import { type Reach, WriteSearch } from './write-search';
import { eventsOf } from '../../cpu/trace';

/** One write on a value's way. */
export interface ValueOrigin {
  spot: Spot;
  by: Writer['by'];
  step?: number;
  source?: SourceLine;
  /** The statement, of the several that a macro call on that line makes. */
  span?: Span;
  role: FlowRole;
  /** How many lines' writes lie between this one and the place that was asked about. */
  depth: number;
  /** A data line's zeros, which may be waiting for a store that never came. */
  unfilled?: boolean;
}

export interface Question {
  spot: Spot;
  before: number;
  depth: number;
  /** The linear addresses of the instructions on the way here. */
  path: ReadonlySet<number>;
  /** If nothing was ever written to the spot, the address was wrong: these made it. */
  address?: Spot[];
  /** The line that read the spot. */
  reader?: SourceLine;
}

const MOST_ORIGINS = 32;
const MOST_QUESTIONS = 64;

function edits(edit: Edit, spot: Spot): boolean {
  if (edit.kind === 'memory') {
    const covers = (byte: number): boolean =>
      byte >= edit.physical && byte < edit.physical + edit.bytes.length;
    return spot.kind === 'memory' && spot.bytes.some(covers);
  }
  if (edit.kind !== 'register' || spot.kind === 'memory') return false;
  if (spot.kind === 'register') return edit.register === REGISTER_NAMES[spot.index];
  if (spot.kind === 'flags') return edit.register === 'eflags';
  const [register, field] = edit.register.split('.');
  return register === spot.register && (!spot.field || spot.field === field);
}

export class Tracer {
  readonly search: WriteSearch;
  /** Empty unless a review has filled it. */
  readonly logbook: Logbook;

  constructor(
    readonly replay: Replay,
    reach: Reach,
  ) {
    this.search = new WriteSearch(replay, reach);
    this.logbook = new Logbook(replay.history.sourceMap);
  }

  /** The last writes to a spot before a step, the latest first. Its bytes may have several.
   * With `skipsMoves`, pushes and string instructions that only move a pointer along do not count. */
  lastWrites(spot: Spot, before: number, skipsMoves = false): ValueOrigin[] {
    return this.answer({ spot, before, depth: 0, path: new Set() }, skipsMoves).map(
      ({ origin }) => origin,
    );
  }

  /** All the writes behind some spots, the nearest first. */
  trace(spots: Spot[], before: number): ValueOrigin[] {
    const origins: ValueOrigin[] = [];
    const seen = new Set<string>();
    const questions = spots.map((spot): Question => ({ spot, before, depth: 0, path: new Set() }));
    for (let next = 0; next < Math.min(questions.length, MOST_QUESTIONS); next++) {
      for (const { origin, further } of this.answer(questions[next], true)) {
        const key = JSON.stringify([origin.step, origin.spot]);
        if (seen.has(key) || origins.length >= MOST_ORIGINS) continue;
        seen.add(key);
        origins.push(origin);
        questions.push(...further);
      }
    }
    return origins;
  }

  /** Bytes of an instruction that its own line did not make: patched, or spelled out on later lines. */
  foreignBytes(moment: ObservedStep): Spot[] {
    const fetch = eventsOf(moment.events, 'access').find(({ purpose }) => purpose === 'fetch');
    if (!fetch || fetch.physical === null || !moment.source) return [];
    const { sourceMap } = this.replay.history;
    this.replay.at(moment.step);
    const offset = sourceMap.offsetAt(fetch.physical) ?? 0;
    const isSpelledOut = (at: number): boolean => {
      const span = spanAt(sourceMap.debugInfo, at);
      return span !== undefined && span.kind !== 'code' && !sameLine(span, moment.source);
    };
    const bytes = physicalBytesOf(fetch).filter(
      (_, byte) =>
        fetch.bytes[byte] !== sourceMap.debugInfo.bytes[offset + byte] ||
        isSpelledOut(offset + byte),
    );
    return bytes.length > 0 ? [{ kind: 'memory', bytes }] : [];
  }

  /** The last writes to the spot of a question, each with the questions that it leads to. */
  answer(question: Question, skipsMoves: boolean): { origin: ValueOrigin; further: Question[] }[] {
    const { before, depth } = question;
    const writes = this.writesBefore(question, skipsMoves);
    // Where code fills in part of a value, the data line under it only holds the place.
    const role = writes.some(([step]) => step >= 0) ? 'blank' : 'made';
    return writes
      .sort(([a], [b]) => b - a)
      .flatMap(([step, spot]) => {
        const edit = this.replay.session.edits.findLast(
          (made) => made.step > step && made.step <= before && edits(made.edit, spot),
        );
        if (!edit && step >= 0) return this.follow(question, spot, this.replay.moment(step));
        const origins: ValueOrigin[] = edit
          ? [{ spot, by: 'edit', step: edit.step, role: 'made', depth }]
          : this.given(spot, before, depth);
        const detour = (question.address ?? []).map((input) => ({
          ...question,
          spot: input,
          address: undefined,
        }));
        return origins.map((origin) => ({
          origin: edit ? origin : { ...origin, role, unfilled: origin.unfilled && role === 'made' },
          further: origin.by === 'nobody' ? detour : [],
        }));
      });
  }

  private writesBefore({ spot, before, path }: Question, skipsMoves: boolean): [number, Spot][] {
    const { search } = this;
    if (spot.kind === 'memory') {
      const groups = groupBy(spot.bytes, (byte) => search.memory(byte, before));
      return [...groups].map(([step, bytes]) => [step, { kind: 'memory', bytes }]);
    }
    if (spot.kind === 'flags')
      return [[search.register({ bytes: 0, flags: spot.mask }, before), spot]];
    if (spot.kind === 'loaded') return [[this.loadStep(spot.register, before), spot]];
    const masks = [1, 2, 4, 8].filter((mask) => spot.bytes & mask);
    const query = { flags: 0, skipsMoves, skipped: path };
    const groups = groupBy(masks, (mask) =>
      search.register({ ...query, bytes: mask << (spot.index * 4) }, before),
    );
    return [...groups].map(([step, bits]) => [
      step,
      { ...spot, bytes: bits.reduce((a, b) => a | b) },
    ]);
  }

  private loadStep(register: (Spot & { kind: 'loaded' })['register'], before: number): number {
    const state = this.replay.at(before).cpu.snapshot();
    if (isSegmentName(register)) return segmentIn(state, register).loadedAt;
    if (register === 'gdtr' || register === 'idtr') return state.fields[register].loadedAt;
    return state.fields.controlLoadedAt[Number(register[2])];
  }

  private follow(
    question: Question,
    spot: Spot,
    moment: ObservedStep,
  ): { origin: ValueOrigin; further: Question[] }[] {
    const { step, linear } = moment;
    const { path, reader } = question;
    // The instructions of one macro call count as one write.
    const depth = question.depth - (reader && sameLine(reader, moment.source) ? 1 : 0);
    const service = moment.pcEvents.some(({ kind }) => kind === 'service');
    const fromPort = eventsOf(moment.events, 'port').some(({ write }) => !write);
    if (spot.kind === 'memory' && (service || fromPort)) {
      const loaded = this.given(spot, step + 1, depth).filter(({ by }) => by === 'data');
      if (loaded.length > 0)
        return loaded.map((origin) => ({ origin: { ...origin, step }, further: [] }));
    }
    if (service) {
      const source = this.replay.callerAt(step);
      return [{ origin: { spot, by: 'service', step, source, role: 'made', depth }, further: [] }];
    }
    const flow = flowInto(this.replay, moment, spot);
    const inputs = flow.role === 'made' ? this.foreignBytes(moment) : flow.inputs;
    const given = flow.role === 'made' && inputs.length > 0 ? 'copied' : flow.role;
    const role = given === 'copied' ? this.kindOfCopy(moment, spot, inputs) : given;
    const passesOn = role === 'marked' || role === 'kept';
    const automatic = flow.role === 'marked' || isHardwareInterrupt(moment);
    const by = automatic ? 'processor' : 'instruction';
    const source = isHardwareInterrupt(moment) ? undefined : moment.source;
    const { sourceMap } = this.replay.history;
    const offset = sourceMap.loadedOffsetAt(moment.physical ?? -1);
    const span = offset === undefined ? undefined : spanAt(sourceMap.debugInfo, offset);
    const further = inputs.map((input) => ({
      spot: input,
      before: step,
      depth: passesOn ? depth : depth + 1,
      reader: passesOn ? undefined : source,
      path: new Set([...path, linear]),
      address: input.kind === 'memory' ? addressInputs(moment) : undefined,
    }));
    const goesRound = path.has(linear) && flow.role !== 'marked';
    return [
      {
        origin: { spot, by, step, source, span, role, depth },
        further: goesRound ? [] : further,
      },
    ];
  }

  private kindOfCopy(moment: ObservedStep, spot: Spot, [input]: Spot[]): FlowRole {
    const interrupts = ({ events }: ObservedStep): boolean =>
      eventsOf(events, 'interrupt').length > 0;
    if (spot.kind === 'memory' && interrupts(moment)) return 'kept';
    const returns = eventsOf(moment.events, 'transfer').some(({ by }) => by === 'iret');
    const pushed =
      returns && input?.kind === 'memory' ? this.search.memory(input.bytes[0], moment.step) : -1;
    return pushed >= 0 && interrupts(this.replay.moment(pushed)) ? 'kept' : 'copied';
  }

  /** What no step wrote: bytes of the image, the BIOS's tables, or nothing at all. */
  private given(spot: Spot, at: number, depth: number): ValueOrigin[] {
    if (spot.kind !== 'memory') return [{ spot, by: 'nobody', role: 'made', depth }];
    const { sourceMap } = this.replay.history;
    const { memory, image } = this.replay.at(at);
    const groups = groupBy(spot.bytes, (byte) => {
      const offset = sourceMap.offsetAt(byte);
      if (offset !== undefined) return spanAt(sourceMap.debugInfo, offset) ?? 'data';
      const isFirmware =
        byte < FIRMWARE_DATA_END || (byte < memory.size && memory.read(byte, 1) !== 0);
      return isFirmware && image.kind !== 'rom' ? 'service' : 'nobody';
    });
    return [...groups].map(([maker, bytes]) => ({
      spot: { kind: 'memory', bytes },
      by: typeof maker === 'string' ? maker : 'data',
      source: typeof maker === 'string' ? undefined : { file: maker.file, line: maker.line },
      span: typeof maker === 'string' ? undefined : maker,
      role: 'made',
      depth,
      unfilled:
        typeof maker !== 'string' &&
        (bytes.length > 1 || maker.length > DESCRIPTOR_SIZE) &&
        bytes.every((byte) => memory.read(byte, 1) === 0),
    }));
  }
}
