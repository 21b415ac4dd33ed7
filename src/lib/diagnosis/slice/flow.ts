/** Which places fed a value that a step wrote. It is read off the step's trace. */
import { physicalOf } from '../../cpu/inspect';
import { EAX, ESP, REGISTER_NAMES } from '../../cpu/state/registers';
import {
  type AccessEvent,
  eventsOf,
  type SegmentRegisterName,
  type SlotLabel,
} from '../../cpu/trace';
import type { Operand } from '../../x86/decoder';
import { ALL_FLAGS, FLAG_OF } from '../../x86/eflags';
import type { LoadedRegister } from '../../debugger/session';
import type { ObservedStep, Replay } from './replay';
import {
  physicalBytesOf,
  isSegmentName,
  loadedSpot,
  registerSpot,
  registerSpots,
  type Spot,
} from './spots';

/**
 * `made`: the value is the step's own, such as an immediate. `blank`: so is this, but it only clears
 * a register or holds a place. `adjusted`: computed with a constant.
 * `kept`: saved by an interrupt, or brought back by its return.
 * `marked`: the processor only turned an accessed, dirty or busy bit.
 */
export type FlowRole = 'made' | 'blank' | 'adjusted' | 'computed' | 'copied' | 'kept' | 'marked';

export interface Flow {
  role: FlowRole;
  inputs: Spot[];
}

const COPIES = /^(mov|movs[bwd]?|movzx|stos[bwd]?|lods[bwd]?|push|pop|xchg|cmov\w+)$/;
/** Byte n of the result depends only on byte n of each operand. */
const BYTEWISE = /^(and|or|xor|not)$/;
const ALL_REGISTERS = /^(push|pop)a[wd]?$/;
const SEGMENT_NUMBERS: SegmentRegisterName[] = ['es', 'cs', 'ss', 'ds', 'fs', 'gs'];
/** The bytes of a descriptor that each part of a cache comes from. */
const DESCRIPTOR_BYTES: Record<string, number[] | undefined> = {
  base: [2, 3, 4, 7],
  limit: [0, 1, 6],
  type: [5],
  dpl: [5],
  db: [6],
  cache: [0, 1, 2, 3, 4, 5, 6, 7],
};

const copied = (...inputs: Spot[]): Flow => ({ role: inputs.length ? 'copied' : 'made', inputs });

/** The accesses of the instruction itself, without those of an exception that it raised. */
export function operandAccesses({ events }: ObservedStep, write: boolean): AccessEvent[] {
  const end = events.findIndex(({ kind }) => kind === 'exception');
  return eventsOf(end < 0 ? events : events.slice(0, end), 'access').filter(
    (access) => access.write === write && (access.purpose === 'data' || access.purpose === 'stack'),
  );
}

/** Whether a step wrote to memory, other than by a push. */
export function stores(moment: ObservedStep): boolean {
  return operandAccesses(moment, true).some(({ purpose }) => purpose === 'data');
}

function linearSpot(replay: Replay, moment: ObservedStep, linear: number, offsets: number[]): Spot {
  const { cpu } = replay.at(moment.step);
  const bytes = offsets.flatMap((offset) => physicalOf(cpu, linear + offset) ?? []);
  return { kind: 'memory', bytes };
}

const range = (length: number): number[] => [...Array(length).keys()];

const maskOfLanes = (lanes: number[]): number =>
  lanes.reduce((mask, lane) => mask | (1 << lane), 0);

/** Whoever asks about the upper bytes of the flags is not after OF, which arithmetic keeps changing. */
function flagsIn(lanes: number[]): Spot {
  const mask = lanes.reduce((bits, lane) => bits | (0xff << (lane * 8)), 0) & ALL_FLAGS;
  return { kind: 'flags', mask: lanes.includes(0) ? mask : mask & ~FLAG_OF };
}

function specialSource({ kind, value }: Operand): Spot[] {
  if (kind === 'segment') return [loadedSpot(SEGMENT_NUMBERS[value])];
  return kind === 'control' ? [loadedSpot(`cr${value}` as LoadedRegister)] : [];
}

/** Everything that an instruction read as data. With `lanes`, only those bytes of each operand. */
export function dataInputs(moment: ObservedStep, lanes?: number[]): Spot[] {
  const inLanes = <T>(items: T[]): T[] => items.filter((_, lane) => !lanes || lanes.includes(lane));
  const memory = operandAccesses(moment, false).map((access): Spot => ({
    kind: 'memory',
    bytes: inLanes(physicalBytesOf(access)),
  }));
  const registers = registerSpots(moment.registerUse.read).flatMap((spot) => {
    if (spot.kind !== 'register') return [];
    const bytes = inLanes(range(4).filter((byte) => spot.bytes & (1 << byte)));
    return bytes.length ? [registerSpot(spot.index, maskOfLanes(bytes))] : [];
  });
  const { operands, form } = moment.instruction ?? {};
  const source = operands?.[form?.mnemonic === 'push' ? 0 : 1];
  const flags: Spot[] = form?.mnemonic.startsWith('pushf') ? [flagsIn(lanes ?? range(4))] : [];
  const all = [...registers, ...memory, ...(source ? specialSource(source) : []), ...flags];
  return all.filter((spot) => spot.kind !== 'memory' || spot.bytes.length > 0);
}

/** `lanes` are the bytes of the result that are asked about. */
function resultFlow(moment: ObservedStep, lanes: number[], result: Spot): Flow {
  const { instruction, registerUse } = moment;
  const mnemonic = instruction?.form.mnemonic ?? '';
  const [first, second] = instruction?.operands ?? [];
  const onItself =
    first?.kind === 'register' && second?.kind === 'register' && first.value === second.value;
  if (onItself && (mnemonic === 'xor' || mnemonic === 'sub')) return { role: 'blank', inputs: [] };
  if (mnemonic === 'lea') {
    const inputs = registerSpots(registerUse.addressing);
    return { role: inputs.length ? 'computed' : 'made', inputs };
  }
  if (!COPIES.test(mnemonic)) {
    const inputs = dataInputs(moment, BYTEWISE.test(mnemonic) ? lanes : undefined);
    const hasConstant = instruction?.operands.some(({ kind }) => kind === 'immediate');
    return { role: inputs.length === 0 ? 'made' : hasConstant ? 'adjusted' : 'computed', inputs };
  }
  const isResult = (spot: Spot): boolean =>
    spot.kind === 'register' && result.kind === 'register'
      ? spot.index === result.index
      : spot.kind === result.kind;
  const inputs = dataInputs(moment, lanes);
  const swaps = mnemonic === 'xchg' && !onItself;
  return copied(...inputs.filter((spot) => !swaps || !isResult(spot)));
}

/** The register that a slot of a frame or a field of a TSS is named after. */
function spotNamed(name: string, lanes = [0, 1, 2, 3]): Spot[] {
  const index = REGISTER_NAMES.findIndex(
    (register) => register === name || register === `e${name}`,
  );
  if (index >= 0) return [registerSpot(index)];
  if (name === 'eflags' || name === 'flags') return [flagsIn(lanes)];
  return isSegmentName(name) ? [loadedSpot(name)] : [];
}

/** Where a step that returns, switches stacks or switches tasks took a register's new value from. */
export function restoredFrom(replay: Replay, moment: ObservedStep, name: string): Spot | undefined {
  const { events } = moment;
  for (const task of eventsOf(events, 'task')) {
    const named = (field: string): boolean => [field, `e${field}`, `${field}r`].includes(name);
    const value = task.phase === 'load' && task.values.find(({ field }) => named(field));
    if (value) return linearSpot(replay, moment, task.to.base + value.offset, range(value.size));
  }
  const slot = eventsOf(events, 'stack-slot').find(
    ({ action, label }) => action === 'pop' && label === (name as SlotLabel),
  );
  if (slot)
    return linearSpot(replay, moment, slot.linear, range(isSegmentName(name) ? 2 : slot.size));
  const gate = eventsOf(events, 'gate').at(-1);
  if (gate && (name === 'cs' || name === 'eip')) {
    const offset = gate.bits === 32 ? [0, 1, 6, 7] : [0, 1];
    return linearSpot(replay, moment, gate.linear, name === 'cs' ? [2, 3] : offset);
  }
  if (name !== 'esp' && name !== 'ss') return undefined;
  const toStack = eventsOf(events, 'stack-switch').at(-1)?.to;
  const wanted = name === 'esp' ? toStack?.pointer : toStack?.selector;
  const read = eventsOf(events, 'access').find(
    ({ purpose, write, bytes }) =>
      purpose === 'tss' &&
      !write &&
      bytes.reduceRight((value, byte) => value * 256 + byte, 0) === wanted,
  );
  return read && { kind: 'memory', bytes: physicalBytesOf(read) };
}

function memoryFlow(replay: Replay, moment: ObservedStep, spot: Spot & { kind: 'memory' }): Flow {
  const { events, instruction } = moment;
  const writes = eventsOf(events, 'access').filter(({ write }) => write);
  const access = writes.findLast((write) => physicalBytesOf(write).includes(spot.bytes[0]));
  if (!access || access.purpose === 'descriptor') return { role: 'marked', inputs: [spot] };
  const lanes = spot.bytes.map((byte) => physicalBytesOf(access).indexOf(byte));
  const slot = eventsOf(events, 'stack-slot').find(
    ({ action, linear }) => action !== 'pop' && linear === access.linear,
  );
  if (slot?.copiedFrom)
    return copied(linearSpot(replay, moment, slot.copiedFrom.linear, range(slot.size)));
  if (slot) return copied(...spotNamed(slot.label, lanes));
  if (access.purpose === 'tss') {
    const saved = eventsOf(events, 'task').flatMap((task) =>
      task.phase === 'save'
        ? task.values.filter(({ offset }) => task.from.base + offset === access.linear)
        : [],
    );
    return copied(...saved.flatMap(({ field }) => spotNamed(field, lanes)));
  }
  const mnemonic = instruction?.form.mnemonic ?? '';
  if (mnemonic === 'call') return copied();
  if (ALL_REGISTERS.test(mnemonic)) {
    const above = writes.filter(({ offset }) => (offset ?? 0) > (access.offset ?? 0)).length;
    return copied(registerSpot(EAX + above, maskOfLanes(lanes)));
  }
  return resultFlow(moment, lanes, spot);
}

function registerFlow(
  replay: Replay,
  moment: ObservedStep,
  spot: Spot & { kind: 'register' },
): Flow {
  const { index } = spot;
  const restored = restoredFrom(replay, moment, REGISTER_NAMES[index]);
  if (restored) return copied(restored);
  const { written, addressing } = moment.registerUse;
  const { form, operands } = moment.instruction ?? {};
  const isDestination = operands?.[0].kind === 'register' && operands[0].value === index;
  if (((written & addressing) >>> (index * 4)) & 1 && !isDestination)
    return { role: 'computed', inputs: [spot] };
  if (ALL_REGISTERS.test(form?.mnemonic ?? '') && index !== ESP) {
    const { physical, size } = operandAccesses(moment, false)[0];
    const bytes = range(size).filter((byte) => spot.bytes & (1 << byte));
    const slot = (physical ?? 0) + (7 - index) * size;
    return copied({ kind: 'memory', bytes: bytes.map((byte) => slot + byte) });
  }
  const writtenBytes = range(4).filter((byte) => (written >>> (index * 4 + byte)) & 1);
  const lanes = writtenBytes.flatMap((byte, lane) => (spot.bytes & (1 << byte) ? [lane] : []));
  return resultFlow(moment, lanes, spot);
}

function segmentFlow(
  replay: Replay,
  moment: ObservedStep,
  name: SegmentRegisterName,
  field = '',
): Flow {
  const load = eventsOf(moment.events, 'segment-load').findLast(
    ({ after }) => after.register === name,
  );
  if (load?.how === 'cleared' || load?.how === 'fixed') return copied();
  const offsets = DESCRIPTOR_BYTES[field];
  if (offsets && load && load.descriptor !== null) {
    return copied(linearSpot(replay, moment, load.descriptor, offsets));
  }
  // A real-mode load changes the base and leaves the rest of the cache.
  if (offsets && field !== 'base' && field !== 'cache' && load?.how === 'paragraph') {
    return { role: 'marked', inputs: [loadedSpot(name, field)] };
  }
  const restored = restoredFrom(replay, moment, name);
  if (restored) return copied(restored);
  const farPointer = operandAccesses(moment, false)[1];
  if (farPointer) return copied({ kind: 'memory', bytes: physicalBytesOf(farPointer) });
  return copied(...dataInputs(moment, [0, 1]));
}

/** What told an instruction where in memory to read. */
export function addressInputs(moment: ObservedStep): Spot[] {
  const [access] = operandAccesses(moment, false);
  if (access?.purpose !== 'data' || !access.segment) return [];
  const base = loadedSpot(access.segment.register, 'base');
  return [...registerSpots(moment.registerUse.addressing), base];
}

export function flowInto(replay: Replay, moment: ObservedStep, spot: Spot): Flow {
  if (spot.kind === 'memory') return memoryFlow(replay, moment, spot);
  if (spot.kind === 'register') return registerFlow(replay, moment, spot);
  if (spot.kind === 'loaded' && isSegmentName(spot.register)) {
    return segmentFlow(replay, moment, spot.register, spot.field);
  }
  if (spot.kind === 'loaded' && (spot.register === 'gdtr' || spot.register === 'idtr')) {
    const operand = operandAccesses(moment, false).flatMap(physicalBytesOf);
    const bytes =
      { limit: operand.slice(0, 2), base: operand.slice(2) }[spot.field ?? ''] ?? operand;
    return copied({ kind: 'memory', bytes });
  }
  const faults = eventsOf(moment.events, 'exception').length > 0;
  if (spot.kind === 'loaded' && spot.register === 'cr2' && faults) return copied();
  const restored = restoredFrom(replay, moment, spot.kind === 'flags' ? 'eflags' : spot.register);
  const lanes =
    spot.kind === 'flags' ? range(4).filter((lane) => spot.mask & (0xff << (lane * 8))) : range(4);
  if (restored?.kind === 'memory')
    return copied({ ...restored, bytes: restored.bytes.filter((_, lane) => lanes.includes(lane)) });
  if (eventsOf(moment.events, 'interrupt').length > 0) return copied();
  const popsFlags = moment.instruction?.form.mnemonic.startsWith('popf');
  return copied(...dataInputs(moment, popsFlags ? lanes : undefined));
}
