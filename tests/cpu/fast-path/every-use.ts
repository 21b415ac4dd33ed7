/**
 * Each kind of descriptor in each use from each ring. All uses of a selector run before any is
 * compared, so a verdict that is filed under a wrong ring or use lets one pass that should fault.
 */
import type { Cpu } from '../../../src/lib/cpu/cpu';
import { CR0_PE } from '../../../src/lib/x86/control-registers';
import { FLAG_IF } from '../../../src/lib/x86/eflags';
import { Random } from '../../../src/lib/x86/random';
import type { BareMachine } from '../bare-machine';
import { BIG, bytesOf, descriptorWords, newComparison, resetMachine } from './paged-memory';

const [GDT, IDT, TSS, POINTER, STACK, CODE, LANDING] = [
  0x1000, 0x2000, 0x3000, 0x3400, 0x4400, 0x6100, 0x6200,
];
const RINGS = [0, 1, 2, 3];
/** The S bit and the type. The GDT has one descriptor of each for each DPL. */
const KINDS = {
  code: 0x1b,
  data: 0x13,
  conforming: 0x1f,
  executeOnly: 0x19,
  readOnly: 0x11,
  gate: 0x0c,
};
type Kind = keyof typeof KINDS;
const KIND_NAMES = Object.keys(KINDS) as Kind[];
const INTERRUPT_GATE = 0x0e;

const selectorOf = (kind: Kind, dpl: number, rpl = dpl) =>
  ((1 + KIND_NAMES.indexOf(kind) * 4 + dpl) << 3) | rpl;
/** The vector of a gate that every ring may use, and that leads to this selector. */
const vectorTo = (selector: number) => 0x40 + (selector >> 3) * 4 + (selector & 3);
/** The vector of a gate with this DPL that leads to ring 0. */
const vectorFor = (dpl: number) => 0x20 + dpl;
const accessOf = (type: number, dpl: number) => 0x80 | (dpl << 5) | type;

function put({ memory }: Cpu, address: number, ...words: number[]) {
  words.forEach((word, index) => memory.write(address + index * 4, 4, word));
}

function writeTables(cpu: Cpu) {
  const gate = (type: number, dpl: number, target = selectorOf('code', 0)) => [
    (target << 16) | LANDING,
    accessOf(type, dpl) << 8,
  ];
  for (const dpl of RINGS) {
    put(cpu, IDT + vectorFor(dpl) * 8, ...gate(INTERRUPT_GATE, dpl));
    for (const kind of KIND_NAMES) {
      const attributes = accessOf(KINDS[kind], dpl) | BIG;
      const segment = descriptorWords({ base: 0, limit: 0xfffff, attributes });
      put(
        cpu,
        GDT + selectorOf(kind, dpl, 0),
        ...(kind === 'gate' ? gate(KINDS.gate, dpl) : segment),
      );
      for (const selector of RINGS.map((rpl) => selectorOf(kind, dpl, rpl))) {
        put(cpu, IDT + vectorTo(selector) * 8, ...gate(INTERRUPT_GATE, 3, selector));
      }
    }
  }
  cpu.gdtr = { base: GDT, limit: 0xff, loadedAt: -1 };
  cpu.idtr = { base: IDT, limit: 0x7ff, loadedAt: -1 };
  cpu.tr.load(0xf8, TSS, 0x67, 0x8b);
}

interface Use {
  name: string;
  cpl: number;
  /** Lays out the operands, and returns the instruction. */
  prepare(machine: BareMachine): string;
}

function usesOf(selector: number, dpl: number): Use[] {
  const withFrame = (code: number, stack: number) => (machine: BareMachine) => {
    put(machine.cpu, STACK, LANDING, code, STACK, stack);
    return 'retf';
  };
  const fromEachRing: Record<string, Use['prepare']> = {
    'a data segment': () => `mov es, [${POINTER + 4}]`,
    'the target of a call': () => `call far [${POINTER}]`,
    'the target of a gate': () => `int ${vectorTo(selector)}`,
    'the CS of a return': withFrame(selector, selectorOf('data', selector & 3)),
    'the DPL of the gate of INT': () => `int ${vectorFor(dpl)}`,
    'the DPL of the gate of an IRQ'(machine) {
      machine.vector = vectorFor(dpl);
      machine.cpu.intr = true;
      return 'nop';
    },
  };
  const asInnerStack = (ring: number) => (machine: BareMachine) => {
    put(machine.cpu, TSS + 8 + ring * 8, selector);
    return `int ${vectorTo(selectorOf('code', ring))}`;
  };
  return RINGS.flatMap((cpl) => [
    ...Object.entries(fromEachRing).map(([name, prepare]) => ({ name, cpl, prepare })),
    ...RINGS.filter((ring) => ring !== cpl).map((ring) => ({
      name: `the stack of ring ${ring}`,
      cpl,
      prepare: ring < cpl ? asInnerStack(ring) : withFrame(selectorOf('code', ring), selector),
    })),
  ]);
}

export function runEveryUse() {
  const comparison = newComparison();
  const { machine, cpu } = comparison;
  resetMachine(comparison, new Random(0), CR0_PE);
  writeTables(cpu);
  const blank = cpu.snapshot();

  function start({ cpl, prepare }: Use) {
    comparison.rewind(blank);
    cpu.cpl = cpl;
    for (const segment of cpu.segments) {
      const kind = segment === cpu.cs ? 'code' : 'data';
      segment.load(selectorOf(kind, cpl), 0, 0xfffff, accessOf(KINDS[kind], cpl) | BIG);
    }
    put(cpu, TSS + 4, ...[0, 1, 2].flatMap((ring) => [STACK - 0x100, selectorOf('data', ring)]));
    cpu.systemFlags |= FLAG_IF;
    cpu.esp = STACK;
    cpu.eip = CODE;
    cpu.memory.writeBytes(CODE, bytesOf(prepare(machine)));
  }

  for (const kind of KIND_NAMES) {
    for (const [dpl, rpl] of RINGS.flatMap((dpl) => RINGS.map((rpl) => [dpl, rpl]))) {
      const selector = selectorOf(kind, dpl, rpl);
      const uses = usesOf(selector, dpl);
      put(cpu, POINTER, LANDING, selector);
      for (const use of uses) {
        start(use);
        cpu.run(1);
      }
      for (const use of uses) {
        start(use);
        const describe = () =>
          `${kind} of DPL ${dpl} with RPL ${rpl} as ${use.name}, in ring ${use.cpl}`;
        comparison.compare({ steps: 1, untraced: true }, describe);
      }
    }
  }
}
