/** Where the slice of a failed check starts. The check says what it read, so one method serves every rule. */
import { ESP } from '../../cpu/state/registers';
import { describeOperand, operandValue } from '../../cpu/rules/describe';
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
import type { ValueOrigin } from '../slice/origins';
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
import { limitOfFilled, selectorsInUse, soundEntries, TABLES } from './tables';

const PAGE_ENTRY_SIZE = 4;
/** Writable data, readable code, the two interrupt gates, a call gate, a TSS and an LDT. */
const USUAL_KINDS = [0x12, 0x1a, 0x0e, 0x06, 0x0c, 0x09, 0x02];
const DATA_SEGMENTS = ['ds', 'es', 'fs', 'gs'] as const;
const STEPS_OF_A_ROUND = 40;
const STEPS_OF_A_SETUP = 8;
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
    const isEntry = source?.from === 'memory' && !['tss', 'stack', 'smram'].includes(source.holder);
    if (isEntry && source.bytes.length > 0) {
      const [byte] = source.bytes;
      const size = source.linear === null ? PAGE_ENTRY_SIZE : DESCRIPTOR_SIZE;
      this.entry = { physical: byte - ((byte - (source.linear ?? byte)) & (size - 1)), size };
    }
    this.readBlankEntry = !!this.entry && this.isBlank(this.entry.physical, this.entry.size);
  }

  evidence(): Pick<Evidence, 'seeds' | 'missing' | 'wanted'> {
    const { left, right, context } = this.check;
    const seeds = [
      ...[...left, right].flatMap((operand) => this.follow(operand, this.readBlankEntry ? 1 : 0)),
      ...context.flatMap((operand) => this.follow(operand, this.contextDistance(operand))),
      ...this.aroundEntry(),
      ...this.aroundAccess(),
      ...this.aroundInterrupt(),
      ...stepSeeds(this.moment.step, 2),
      this.seed(loadedSpot('cr0'), 4),
    ];
    return { seeds, missing: this.missing(), wanted: this.wanted() };
  }

  /** A blank entry puts the blame on the way there, unless the directory that led there was in order. */
  private contextDistance({ id }: CheckOperand): number {
    if (id === 'cr3' && this.check.rule === 'page-present') return 3;
    return this.readBlankEntry ? 0 : 1;
  }

  private isBlank(physical: number, size: number): boolean {
    const { bytes } = this.inquiry.replay.at(this.moment.step).memory;
    return bytes.subarray(physical, physical + size).every((byte) => byte === 0);
  }

  private seed(spot: Spot, distance: number, label?: string): Seed {
    const before = spot.kind === 'memory' ? this.moment.step : this.loadedBefore;
    return valueSeed([spot], before, distance, label);
  }

  private follow(operand: CheckOperand, distance: number): Seed[] {
    const { access, moment, inquiry } = this;
    const { source, level } = operand;
    const label = operand.id === 'type' ? operandValue(operand) : describeOperand(operand);
    const spot = spotOf(source);
    const isBase = spot?.kind === 'loaded' && spot.field === 'base';
    if (isBase && (spot.register === 'gdtr' || spot.register === 'idtr')) {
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
    const seeds = stepSeeds(step, distance + Number(this.check.right.id === 'limit'));
    return seeds.map((seed) => ({ ...seed, label }));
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
    // The loop that filled the entries before a blank one may have stopped short.
    const { tracer, logbook, replay } = this.inquiry;
    const filled =
      this.readBlankEntry && neighbours[0]
        ? tracer.lastWrites(neighbours[0], this.moment.step)[0].step
        : undefined;
    const stores =
      filled === undefined ? [] : [replay.moment(filled), ...logbook.openCalls(filled).slice(-1)];
    const loop = stores
      .flatMap(({ linear }) => logbook.branchesOver(linear))
      .flatMap(({ step }) => stepSeeds(step));
    const cause = size === PAGE_ENTRY_SIZE ? 'page-table-fill' : undefined;
    const beside = neighbours.map((spot) => this.seed(spot, this.readBlankEntry ? 1 : 4));
    const filling = [...beside, ...loop].map((seed) => ({ ...seed, cause }));
    return [this.seed(memorySpot(physical, size), 2), ...filling];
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
    const setUp = [baseSetAt, maskSetAt].flatMap((steps) => stepSeeds(steps[irq >> 3], 1));
    return [...setUp, this.seed(interruptFlag, 2)];
  }

  /** The last load of each segment register and system register that the check relied on. */
  loads(): { register: LoadedRegister; origin: ValueOrigin }[] {
    const { check, moment, access } = this;
    const spots = [...check.left, check.right, ...check.context].map(({ source }) =>
      spotOf(source),
    );
    const registers = spots.flatMap((spot) => (spot?.kind === 'loaded' ? [spot.register] : []));
    const before = moment.events.slice(0, moment.events.indexOf(check));
    if (access?.segment) registers.push(access.segment.register);
    if (eventsOf(before, 'access').some(({ purpose }) => purpose === 'tss'))
      registers.unshift('tr');
    return registers.map((register) => ({
      register,
      origin: this.inquiry.tracer.lastWrites(loadedSpot(register), moment.step)[0],
    }));
  }

  /** A register may never have been loaded, or not since the mode or the ring changed. */
  private missing(): MissingLines[] {
    const { moment, inquiry } = this;
    const { step, before, instruction } = moment;
    const changed = Math.max(before.segments[1].loadedAt, before.fields.controlLoadedAt[0]);
    const missing = this.loads().flatMap(
      ({ register, origin: { step: from = -1 } }): MissingLines[] => {
        if (!register.endsWith('s'))
          return from < 0 ||
            (register === 'idtr' && from < changed && !(before.fields.cr0 & CR0_PE))
            ? [{ texts: LOADS[register] ?? [], from, to: step }]
            : [];
        const isStale =
          from < changed || (from >= 0 && wasCleared(inquiry.replay.moment(from), register));
        return isStale && register !== 'cs'
          ? [{ texts: segmentLoads(register), from, to: step }]
          : [];
      },
    );
    // A segment from real mode is no selector, so it fails when it is pushed and popped again.
    const entered = before.fields.controlLoadedAt[0];
    const failing = this.check.context.find(({ id }) => id === 'selector');
    for (const register of instruction?.form.mnemonic === 'pop' ? DATA_SEGMENTS : []) {
      const { selector, loadedAt } = inquiry.replay.at(step).cpu[register];
      if (loadedAt < entered && selector === (failing?.shown ?? failing?.value))
        missing.push({
          texts: segmentLoads(register),
          from: entered,
          to: entered + STEPS_OF_A_SETUP,
        });
    }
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
    const table = TABLES.find((register) => right.id === `${register.slice(0, 3)}-limit`);
    const raised = {
      actual: right.value,
      wanted: table ? limitOfFilled(cpu, table, value) : value,
    };
    if (right.id !== 'limit')
      return [...selectors, ...bytes, raised, { actual: value, wanted: right.value }];
    // A limit above FFFFh needs the G bit in byte 6 of the descriptor.
    const flags = value > 0xffff ? [0x00, 0x0f, 0x40, 0x4f] : [];
    return [
      raised,
      { ...raised, wanted: 0xffff },
      ...flags.map((actual) => ({ actual, wanted: actual | 0x8f })),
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
