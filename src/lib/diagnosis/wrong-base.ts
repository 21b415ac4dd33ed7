/**
 * A base is meant to be the address of something in the program. Knowing which bytes of it are wrong,
 * and what its parts should be, narrows its trail to the lines that matter.
 */
import { type ProgramSymbol, spanAt } from '../assembler/program';
import { physicalOf } from '../cpu/inspect';
import { DESCRIPTOR_SIZE, isGate, isPresent, isSegment, kindOf } from '../x86/descriptor';
import { formatAddress } from '../x86/address';
import { hex } from '../x86/hex';
import type { LoadedRegister } from '../debugger/session';
import { flowInto } from './flow';
import { type Lead, leadOf, lineLead, noteLead, recast } from './leads';
import type { ValueOrigin, Tracer } from './origins';
import type { Replay } from './replay';
import { isSegmentName, loadedSpot, registerPartName } from './spots';
import { holdsEntries, VECTOR_TABLE_LIMIT } from './table-leads';
import { capitalised, quoted } from './wording';

export interface WrongBase {
  /** What the base is, and what it should be. */
  statement: string;
  /** The right base, if that is known. */
  meant?: number;
  /** Only the wrong bytes are followed. */
  leads: Lead[];
}

interface Label {
  symbol: ProgramSymbol;
  address: number;
}

const STEPS_OF_CALCULATION = 6;
const SHIFT = /^(sh|ro)[lr]$/;
const MOST_ENTRIES = 256;
const MOST_LABELS = 2000;
/** The screen and the ROMs. */
const UPPER_MEMORY = { first: 0xa0000, end: 0x100000 };
const LONGEST_OWN_LIMIT = 0xffff;

function labelsOf(replay: Replay, step: number): Label[] {
  const { debugInfo, sourceMap } = replay.session;
  replay.at(step);
  return debugInfo.symbols
    .filter(({ kind, offset }) => kind === 'label' && offset !== undefined)
    .slice(0, MOST_LABELS)
    .flatMap((symbol) => {
      const address = sourceMap.addressOf(symbol.offset ?? 0);
      return address === undefined ? [] : [{ symbol, address }];
    });
}

/** How many sound entries a table at an address has before its second unsound one. */
function soundEntries(replay: Replay, address: number, register: 'gdtr' | 'idtr'): number {
  const { memory, cpu } = replay.machine;
  const count = Math.min((cpu[register].limit + 1) / DESCRIPTOR_SIZE, MOST_ENTRIES);
  let sound = 0;
  let unsound = 0;
  for (let index = register === 'gdtr' ? 1 : 0; index < count && unsound < 2; index++) {
    const at = address + index * DESCRIPTOR_SIZE;
    const high = memory.read(at + 4, 4);
    const fits = register === 'gdtr' ? isSegment(kindOf(high)) : isGate(kindOf(high));
    if (isPresent(high) && fits && at < memory.size) sound++;
    else if (high !== 0 || memory.read(at, 4) !== 0) unsound++;
  }
  return sound - unsound / 4;
}

/** The label of the table that GDTR or IDTR should point at, if it does not. */
function tableMeant(
  replay: Replay,
  step: number,
  register: 'gdtr' | 'idtr',
  labels: Label[],
): Label | undefined {
  const holds = holdsEntries(replay, step, register === 'gdtr' ? 'gdt' : 'idt');
  const { cpu } = replay.at(step);
  const { base } = cpu[register];
  if (holds && labels.some(({ address }) => address === base)) return undefined;
  // The vector table of real mode was chosen, and not miscalculated.
  if (base === 0 && cpu[register].limit === VECTOR_TABLE_LIMIT) return undefined;
  const [best] = labels
    .filter(({ symbol }) => spanAt(replay.session.debugInfo, symbol.offset ?? 0)?.kind !== 'code')
    .map((label) => ({ label, score: soundEntries(replay, label.address, register) }))
    .sort((a, b) => b.score - a.score || b.label.address - a.label.address);
  const present = holds ? soundEntries(replay, physicalOf(cpu, base) ?? 0, register) : 0;
  const isBetter = best && best.score > Math.max(present, 0.5) && best.label.address !== base;
  return isBetter && physicalOf(cpu, best.label.address) === best.label.address
    ? best.label
    : undefined;
}

/** Every value that turns up on the way from a label to its linear address. */
function partsOf(labels: Label[]): Set<number> {
  const whole = labels.flatMap(({ symbol: { value }, address }) => [
    value,
    address,
    address - value,
    (address - value) / 16,
  ]);
  return new Set(
    whole.flatMap((part) => [
      part,
      part & 0xffff,
      part >>> 16,
      ((part << 16) | (part >>> 16)) >>> 0,
    ]),
  );
}

/** The first calculation on a trail whose result is no part of any address in the program. */
function strayResult(tracer: Tracer, origins: ValueOrigin[], labels: Label[]): Lead[] {
  const { replay } = tracer;
  const parts = partsOf(labels);
  const calculations = origins
    .filter(({ role }) => role === 'adjusted' || role === 'computed')
    .sort((a, b) => (a.step ?? 0) - (b.step ?? 0));
  for (const origin of calculations) {
    const { spot, step, source } = origin;
    if (spot?.kind !== 'register' || step === undefined) continue;
    const size = replay.moment(step).instruction?.operands[0].size ?? 0;
    const word = replay.at(step + 1).cpu.words[spot.index];
    const value = size === 4 ? word >>> 0 : word & 0xffff;
    if (size < 2 || parts.has(value)) continue;
    const name = registerPartName(spot.index, size === 4 ? 0b1111 : 0b11);
    const says = `It goes astray at ${quoted(replay.session.debugInfo, source)}, which leaves ${hex(value, size * 2)} in ${name}: check that line first, and what it is given.`;
    return [{ what: 'base', weight: 1.6, says, origins: [{ ...origin, role: 'made', depth: 0 }] }];
  }
  return [];
}

/** The part of segment × 16 + offset that was left out, if that is what happened. */
function partMissing(base: number, { symbol: { value }, address }: Label): string {
  const segment = (address - value) / 16;
  if (segment === 0) return '';
  if (base === value) return ' That is its offset alone: add its segment × 16.';
  if (base === segment * 16) return ' That is its segment × 16 alone: add its offset.';
  return base === segment + value ? ' Its segment was not multiplied by 16.' : '';
}

/** Which of the four bytes of a base to follow. */
function wrongBytes(base: number, meant: number[]): number[] {
  const differing = (mask: number): boolean => meant.every((address) => (address ^ base) & mask);
  return [0xffff, 0xffff, 0xff0000, 0xff000000].flatMap((mask, byte) =>
    differing(mask) ? [byte] : [],
  );
}

function leadsOf(
  tracer: Tracer,
  register: LoadedRegister,
  step: number,
  base: number,
  bytes: number[],
  labels: Label[],
): Lead[] {
  const spot = loadedSpot(register, 'base');
  const [load] = tracer.lastWrites(spot, step);
  if (load.step === undefined) return [];
  const [field] = flowInto(tracer.replay, tracer.replay.moment(load.step), spot).inputs;
  if (field?.kind !== 'memory' || field.bytes.length < 4) return [];
  const wrong = { ...field, bytes: bytes.map((byte) => field.bytes[byte]) };
  const what = { id: 'base-of', value: register.toUpperCase() } as const;
  // A register that was cleared and never filled is where a part of the address went missing.
  const trail = recast(leadOf(tracer, what, [wrong], load.step, 1.5), 'blank', 'adjusted');
  // A step between those of the trail did not change the value, though it may have been meant to.
  const steps = trail.origins.flatMap((origin) => origin.step ?? []);
  const idle = tracer.logbook
    .between(Math.max(...steps) - STEPS_OF_CALCULATION, Math.max(...steps))
    .filter(
      (note) =>
        note.step > Math.min(...steps) && !steps.includes(note.step) && SHIFT.test(note.mnemonic),
    )
    .map((note) => noteLead('nearby-shift', note, 0.3));
  const isTable = register === 'gdtr' || register === 'idtr';
  // A well-formed address of something else suggests that the load names the wrong pointer.
  const isAnother = labels.some(
    ({ address, symbol }) => base === address || base === address - symbol.value,
  );
  const loader = isTable && isAnother ? [lineLead('loaded-pointer', load.source, 0.9)] : [];
  return [...strayResult(tracer, trail.origins, labels), trail, ...idle, ...loader];
}

/** Undefined if the base may well be right. `meant` is the right one, where the caller knows it. */
export function wrongBase(
  tracer: Tracer,
  register: LoadedRegister,
  step: number,
  meant?: number,
): WrongBase | undefined {
  const { replay } = tracer;
  const { kind } = replay.machine.image;
  const labels = labelsOf(replay, step);
  const { cpu } = replay.at(step);
  const name = register.toUpperCase();
  const found = (base: number, addresses: number[], statement: string): WrongBase | undefined => {
    const bytes = wrongBytes(base, addresses);
    const leads = bytes.length > 0 ? leadsOf(tracer, register, step, base, bytes, labels) : [];
    return leads.length > 0
      ? {
          statement: capitalised(statement),
          leads,
          meant: addresses.length === 1 ? addresses[0] : undefined,
        }
      : undefined;
  };
  if (register === 'gdtr' || register === 'idtr') {
    const { base, loadedAt } = cpu[register];
    const table = loadedAt >= 0 && tableMeant(replay, step, register, labels);
    if (!table) return undefined;
    const statement = `the table \`${table.symbol.name}\` is at ${formatAddress(table.address)}, but ${name} is given the base ${formatAddress(base)}.`;
    return found(base, [table.address], statement + partMissing(base, table));
  }
  if (!isSegmentName(register)) return undefined;
  const { base, limit, usable } = cpu[register];
  const has = `the descriptor in ${name} has the base ${formatAddress(base)}`;
  if (meant !== undefined)
    return found(base, [meant], `${has}, and needs ${formatAddress(meant)}.`);
  // Only a DOS program has to work its bases out, and some segments are meant to lie outside it.
  const isElsewhere =
    base === 0 ? limit > LONGEST_OWN_LIMIT : base >= UPPER_MEMORY.first && base < UPPER_MEMORY.end;
  if (!usable || isElsewhere || (kind !== 'com' && kind !== 'exe')) return undefined;
  const addresses = labels.flatMap(({ symbol, address }) => [address, address - symbol.value]);
  // A program may keep data or a stack in the free memory above itself.
  const isAbove = base % 16 === 0 && base >= Math.max(...addresses) && base < UPPER_MEMORY.first;
  if (isAbove && register !== 'cs') return undefined;
  return found(
    base,
    addresses,
    `${has}, where nothing of the program begins. A base is segment × 16 + offset.`,
  );
}
