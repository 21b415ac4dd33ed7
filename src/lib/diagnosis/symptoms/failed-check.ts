/** Where the slice of a failed check starts. The check says what it read, so one method serves every rule. */
import { ESP } from '../../cpu/state/registers';
import { describeOperand } from '../../cpu/rules/describe';
import {
  type AccessEvent,
  type CheckEvent,
  type CheckOperand,
  eventsOf,
  type ValueSource,
} from '../../cpu/trace';
import type { LoadedRegister } from '../../debugger/session';
import { CR0_PE } from '../../x86/control-registers';
import {
  ACCESS_BYTE_OFFSET,
  ACCESS_DPL,
  ACCESS_DPL_SHIFT,
  ACCESS_PRESENT,
  DESCRIPTOR_SIZE,
} from '../../x86/descriptor';
import { ALL_FLAGS, eflagsFormat, FLAG_IF } from '../../x86/eflags';
import { findField } from '../../x86/field';
import { PAGE_SIZE } from '../../x86/page-entry';
import { isHardwareInterrupt, type ObservedStep } from '../slice/replay';
import { lineSeeds, type Seed, stepSeeds, valueSeed } from '../slice/slice';
import {
  isSegmentName,
  loadedSpot,
  memorySpot,
  physicalBytesOf,
  registerSpot,
  type Spot,
} from '../slice/spots';
import { wasCleared } from '../slice/writers';
import type { Evidence, Inquiry, MissingLines, WantedValue } from './symptom';
import { selectorsInUse, soundEntries } from './tables';

const PAGE_ENTRY_SIZE = 4;
/** Writable data, readable code, the two interrupt gates, a call gate, a TSS and an LDT. */
const USUAL_KINDS = [0x12, 0x1a, 0x0e, 0x06, 0x0c, 0x09, 0x02];
const STEPS_OF_A_ROUND = 40;
/** The lines that load a register which the program forgot to load. */
const LOADS: Record<string, string[] | undefined> = {
  gdtr: ['lgdt [_]'],
  idtr: ['lidt [_]'],
  tr: ['ltr ax', 'mov ax, _\nltr ax'],
  ldtr: ['lldt ax', 'mov ax, _\nlldt ax'],
  cr3: ['mov cr3, eax', 'mov eax, _\nmov cr3, eax'],
};

export const interruptFlag: Spot = { kind: 'flags', mask: FLAG_IF };

export function segmentLoads(register: string): string[] {
  return [`mov ${register}, ax`, `mov ax, _\nmov ${register}, ax`, `push cs\npop ${register}`];
}

export function spotOf(source: ValueSource): Spot | undefined {
  if (source.from === 'memory') return { kind: 'memory', bytes: source.bytes };
  if (source.from === 'cache') return loadedSpot(source.register, source.field);
  if (source.from !== 'register') return undefined;
  const { register, field } = source;
  if (register === 'eflags') {
    const [range] = findField(eflagsFormat, field ?? '')?.ranges ?? [];
    return { kind: 'flags', mask: range ? ((1 << range.width) - 1) << range.low : ALL_FLAGS };
  }
  if (isSegmentName(register)) return loadedSpot(register);
  return /^(cr[0234]|[gi]dtr)$/.test(register)
    ? loadedSpot(register as LoadedRegister, field)
    : undefined;
}

/** The access bytes that differ from one only in the field that a check compared, and would pass it. */
function passingAccessBytes({ left, right, relation }: CheckEvent, access: number): number[] {
  const operands = [...left, right];
  if (relation === 'is')
    return USUAL_KINDS.filter((kind) => (right.value >>> kind) & 1).map(
      (kind) => (access & ACCESS_DPL) | ACCESS_PRESENT | kind,
    );
  if (!operands.some(({ level }) => level?.role === 'dpl')) return [access | ACCESS_PRESENT];
  return operands.map(({ value }) => (access & ~ACCESS_DPL) | (value << ACCESS_DPL_SHIFT));
}

export class FailedCheck {
  /** Whether the check looked at a table entry that is all zeros. */
  readonly readBlankEntry: boolean;
  private readonly access: AccessEvent | undefined;
  private readonly entry: { physical: number; size: number } | undefined;
  /** After a task switch, the registers that a check read are those that this very step loaded. */
  private readonly loadedBefore: number;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly moment: ObservedStep,
    private readonly check: CheckEvent,
  ) {
    const { events, step } = moment;
    this.access = eventsOf(events, 'access').findLast(({ checks }) => checks.includes(check));
    const earlier = events.slice(0, events.indexOf(check));
    this.loadedBefore = eventsOf(earlier, 'task').some(({ phase }) => phase === 'commit')
      ? step + 1
      : step;
    const { source } =
      [...check.left, check.right].find(({ source }) => source.from === 'memory') ?? {};
    if (
      source?.from === 'memory' &&
      source.bytes.length > 0 &&
      !['tss', 'stack', 'smram'].includes(source.holder)
    ) {
      const [byte] = source.bytes;
      this.entry =
        source.linear === null
          ? { physical: byte, size: PAGE_ENTRY_SIZE }
          : {
              physical: byte - ((byte - source.linear) & (DESCRIPTOR_SIZE - 1)),
              size: DESCRIPTOR_SIZE,
            };
    }
    this.readBlankEntry = !!this.entry && this.isBlank(this.entry.physical, this.entry.size);
  }

  evidence(): Pick<Evidence, 'seeds' | 'missing' | 'wanted'> {
    const { left, right, context } = this.check;
    const seeds = [
      ...[...left, right].flatMap((operand) => this.follow(operand, this.readBlankEntry ? 1 : 0)),
      ...context.flatMap((operand) => this.follow(operand, this.readBlankEntry ? 0 : 1)),
      ...this.aroundEntry(),
      ...this.aroundAccess(),
      ...this.aroundInterrupt(),
      ...stepSeeds(this.moment.step, 2),
      this.seed(loadedSpot('cr0'), 4),
    ];
    return { seeds, missing: this.missing(), wanted: this.wanted() };
  }

  private isBlank(physical: number, size: number): boolean {
    const { bytes } = this.inquiry.replay.at(this.moment.step).memory;
    return bytes.subarray(physical, physical + size).every((byte) => byte === 0);
  }

  private seed(spot: Spot, distance: number, label?: string): Seed {
    return valueSeed(
      [spot],
      spot.kind === 'memory' ? this.moment.step : this.loadedBefore,
      distance,
      label,
    );
  }

  private follow(operand: CheckOperand, distance: number): Seed[] {
    const { access, moment, inquiry } = this;
    const { source, level } = operand;
    const label = describeOperand(operand);
    const spot = spotOf(source);
    if (
      spot?.kind === 'loaded' &&
      spot.field === 'base' &&
      (spot.register === 'gdtr' || spot.register === 'idtr')
    ) {
      const { cpu } = inquiry.replay.at(moment.step);
      return [this.seed(spot, soundEntries(cpu, spot.register, operand.value) > 0 ? 4 : 0, label)];
    }
    // The ring that the code runs in is seldom the mistake.
    if (spot && level?.role === 'cpl')
      return [this.seed(spot, distance + 3, label), ...stepSeeds(moment.step, 1)];
    // The cache may be as its descriptor says, and the wrong descriptor have been loaded.
    const selector =
      source.from === 'cache' ? [this.seed(loadedSpot(source.register), distance + 1)] : [];
    const holder =
      source.from === 'memory' && source.holder === 'tss'
        ? [this.seed(loadedSpot('tr', 'base'), distance + 2)]
        : [];
    if (spot) return [this.seed(spot, distance, label), ...selector, ...holder];
    if (source.from === 'register') {
      const writes = inquiry.logbook
        .between(0, moment.step)
        .filter(({ mnemonic }) => mnemonic === 'wrmsr');
      return writes.flatMap(({ step }) => stepSeeds(step, distance + 1));
    }
    if (source.from !== 'instruction') return [];
    if (access?.purpose === 'stack') return [this.seed(registerSpot(ESP, 0b11), distance)];
    const step = access?.purpose === 'fetch' ? moment.step - 1 : moment.step;
    // Where an offset and a limit disagree, the limit is more often wrong.
    return stepSeeds(step, distance + Number(this.check.right.id === 'limit')).map((seed) => ({
      ...seed,
      label,
    }));
  }

  /** The rest of the entry, and the filled entries nearest to it, whose code may have been meant for it too. */
  private aroundEntry(): Seed[] {
    if (!this.entry) return [];
    const { physical, size } = this.entry;
    const offsets = Array.from({ length: PAGE_SIZE / size }, (_, index) => (index + 1) * size);
    const neighbours = [-1, 1].flatMap((direction) => {
      const offset = offsets.find(
        (each) =>
          physical + direction * each >= 0 && !this.isBlank(physical + direction * each, size),
      );
      return offset === undefined ? [] : [memorySpot(physical + direction * offset, size)];
    });
    const cause = size === PAGE_ENTRY_SIZE ? 'page-table-fill' : undefined;
    return [
      this.seed(memorySpot(physical, size), 2),
      ...neighbours.map((spot) => ({ ...this.seed(spot, this.readBlankEntry ? 1 : 4), cause })),
    ];
  }

  /** What else went into the address, and the frame that a return read. */
  private aroundAccess(): Seed[] {
    const { access, moment, inquiry } = this;
    const { events, step, linear } = moment;
    const popped = eventsOf(events, 'access').filter(
      ({ purpose, write }) => purpose === 'stack' && !write,
    );
    const seeds = popped.map((pop) =>
      this.seed({ kind: 'memory', bytes: physicalBytesOf(pop) }, 1),
    );
    if (!access) return seeds;
    const stackSwitch = eventsOf(events.slice(0, events.indexOf(access)), 'stack-switch').at(-1);
    const newStack = access.purpose === 'stack' && stackSwitch && spotOf(stackSwitch.source);
    if (newStack) seeds.push(this.seed(newStack, 0));
    const upper = access.pages.at(-1)?.entries.slice(0, -1) ?? [];
    seeds.push(...upper.map(({ address }) => this.seed(memorySpot(address, PAGE_ENTRY_SIZE), 2)));
    if (access.pages.length > 0) seeds.push(this.seed(loadedSpot('cr4'), 2));
    if (access.pages.length > 0 && access.segment?.base)
      seeds.push(this.seed(loadedSpot(access.segment.register, 'base'), 1));
    // An access that worked in the round before may belong to a loop that goes on too long.
    const isLoop = inquiry.logbook
      .between(step - STEPS_OF_A_ROUND, step)
      .some((other) => other.linear === linear);
    const exits = isLoop
      ? inquiry.logbook.branchesOver(linear).flatMap((jump) => stepSeeds(jump.step, 1))
      : [];
    return [...seeds, ...exits.map((seed) => ({ ...seed, cause: 'loop-overrun' }))];
  }

  private aroundInterrupt(): Seed[] {
    const { step, pcEvents } = this.moment;
    const irq = pcEvents.find((event) => event.kind === 'irq')?.irq;
    if (irq === undefined) return [];
    const { baseSetAt, maskSetAt } = this.inquiry.replay.at(step).pics.state;
    return [
      ...stepSeeds(baseSetAt[irq >> 3], 1),
      ...stepSeeds(maskSetAt[irq >> 3], 1),
      this.seed(interruptFlag, 2),
    ];
  }

  /** A register that the check read may never have been loaded, or not since the mode or the ring changed. */
  private missing(): MissingLines[] {
    const { check, moment, inquiry } = this;
    const { replay, tracer } = inquiry;
    const { step, before, instruction } = moment;
    const [switched] = before.fields.controlLoadedAt;
    const spots = [...check.left, check.right, ...check.context].flatMap(
      ({ source }) => spotOf(source) ?? [],
    );
    if (this.access?.segment) spots.push(loadedSpot(this.access.segment.register));
    const missing = spots.flatMap((spot): MissingLines[] => {
      if (spot.kind !== 'loaded' || spot.register === 'cs') return [];
      const { register } = spot;
      const loadedAt = tracer.lastWrites(loadedSpot(register), step)[0].step ?? -1;
      if (!register.endsWith('s'))
        return loadedAt < 0 ? [{ texts: LOADS[register] ?? [], from: 0, to: step }] : [];
      const entered = before.segments[1].loadedAt;
      const isStale =
        loadedAt < Math.max(entered, switched) ||
        (loadedAt >= 0 && wasCleared(replay.moment(loadedAt), register));
      return isStale
        ? [{ texts: segmentLoads(register), from: Math.max(loadedAt, 0), to: step }]
        : [];
    });
    if (isHardwareInterrupt(moment)) missing.push({ texts: ['cli'], from: 0, to: step });
    if (instruction?.operands[0].kind === 'far' && before.fields.cr0 & CR0_PE)
      missing.push({ texts: ['mov cr0, eax', 'and al, 0FEh'], from: step - 3, to: step });
    return missing;
  }

  private wanted(): WantedValue[] {
    const { left, right, context, relation } = this.check;
    const { cpu } = this.inquiry.replay.at(this.moment.step);
    const selectors = [...left, ...context]
      .filter(({ id }) => id === 'selector')
      .flatMap(({ value, shown = value }) =>
        selectorsInUse(cpu).map((wanted) => ({ actual: shown, wanted })),
      );
    const access =
      this.entry?.size === DESCRIPTOR_SIZE
        ? cpu.memory.read(this.entry.physical + ACCESS_BYTE_OFFSET, 1)
        : undefined;
    const bytes =
      access === undefined
        ? []
        : passingAccessBytes(this.check, access).map((wanted) => ({ actual: access, wanted }));
    if (relation === 'is' || relation === '≠' || right.level) return [...selectors, ...bytes];
    const [{ value }] = left;
    const needsPages = right.id === 'limit' && value > 0xffff;
    const flags = needsPages
      ? [0x00, 0x0f, 0x40, 0x4f].map((actual) => ({ actual, wanted: actual | 0x8f }))
      : [];
    const limit = right.id === 'limit' ? [{ actual: right.value, wanted: 0xffff }] : [];
    return [
      ...selectors,
      ...bytes,
      ...flags,
      ...limit,
      { actual: right.value, wanted: value },
      { actual: value, wanted: right.value },
    ];
  }
}

/** The stack lines that have no partner in the innermost call or interrupt before a step. */
export function stackEvidence(
  { logbook }: Inquiry,
  step: number,
  entry = logbook.openCalls(step).at(-1)?.step,
): Required<Pick<Evidence, 'seeds' | 'missing'>> {
  if (entry === undefined) return { seeds: [], missing: [] };
  const alone = logbook.unpaired(entry, step);
  const texts = ['add esp, 4', 'add esp, 8', 'add sp, 2', 'leave'];
  return {
    seeds: alone
      .flatMap(({ source }) => lineSeeds(source, 1))
      .map((seed) => ({ ...seed, cause: 'unbalanced-stack' })),
    missing: [{ texts, from: entry, to: step }],
  };
}
