/** Single-instruction cases captured from a real processor, one JSON object a line. */
import * as v from 'valibot';
import { translate } from '../../src/lib/cpu/memory/paging';
import { codeTlbIndex } from '../../src/lib/cpu/state/tlb';
import { hex, hex16 } from '../../src/lib/x86/hex';
import { BareMachine } from '../cpu/bare-machine';

const GENERAL = ['ax', 'cx', 'dx', 'bx', 'sp', 'bp', 'si', 'di'];
const SEGMENTS = ['es', 'cs', 'ss', 'ds'];
const NAMES = [...GENERAL, ...SEGMENTS, 'ip', 'flags'];
/** A REP of 65,535 rounds, and the HLT. */
const MAX_STEPS = 0x10010;
const MEMORY_SIZE = 16 << 20;
/** Bits 12 to 15 mean nothing to an 80286 in real mode. */
const FLAGS_286 = 0xfd5;

const upTo = (most: number) => v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(most));
const State = v.object({
  registers: v.object(Object.fromEntries(NAMES.map((name) => [name, upTo(0xffff)]))),
  ram: v.array(v.tuple([upTo(MEMORY_SIZE - 1), upTo(0xff)])),
});
const Case = v.object({ name: v.string(), flagsMask: upTo(0xffff), before: State, after: State });
export type Case = v.InferOutput<typeof Case>;

export function parseCase(line: string): Case {
  const parsed = v.safeParse(Case, JSON.parse(line));
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  throw new Error(`${v.getDotPath(issue) ?? 'the case'}: ${issue.message}`);
}

const machine = new BareMachine(MEMORY_SIZE);
const blank = machine.snapshot();

function load({ registers, ram }: Case['before']) {
  const { cpu, memory } = machine;
  machine.restore(blank);
  GENERAL.forEach((name, index) => cpu.setRegister(index, 4, registers[name]));
  SEGMENTS.forEach((name, index) => cpu.segments[index].loadReal(registers[name]));
  cpu.eip = registers.ip;
  cpu.eflags = (registers.flags & FLAGS_286) | 2;
  for (const [address, byte] of ram) memory.write(address, 1, byte);
}

function differences({ after, flagsMask }: Case) {
  const { cpu, memory } = machine;
  const found = [
    ...GENERAL.map((_, index) => cpu.getRegister(index, 2)),
    ...SEGMENTS.map((_, index) => cpu.segments[index].selector),
    cpu.eip & 0xffff,
    cpu.eflags,
  ];
  const registers = NAMES.flatMap((name, index) => {
    const mask = name === 'flags' ? flagsMask : 0xffff;
    const [got, wanted] = [found[index] & mask, after.registers[name] & mask];
    return got === wanted ? [] : `${name} is ${hex16(got)}, not ${hex16(wanted)}`;
  });
  const bytes = after.ram.flatMap(([address, wanted]) => {
    const got = memory.read(address, 1);
    return got === wanted ? [] : `[${hex(address)}] is ${hex(got, 2)}, not ${hex(wanted, 2)}`;
  });
  return [...registers, ...bytes];
}

/** What went wrong, if anything, in a fast run or in single steps. */
export function runCase(testCase: Case): string[] {
  const { cpu } = machine;
  const inSteps = () => {
    for (let step = 0; step < MAX_STEPS && cpu.activity === 'running'; step++) cpu.step();
  };
  for (const run of [() => cpu.run(MAX_STEPS), inSteps]) {
    load(testCase.before);
    // The fast loop starts only in a page that the code TLB already holds.
    translate(cpu, codeTlbIndex(cpu.cs.base + cpu.eip), cpu.cs.base + cpu.eip, 0, null);
    run();
    const problems = cpu.activity === 'halted' ? differences(testCase) : ['it never reached HLT'];
    if (problems.length > 0) return problems;
  }
  return [];
}
