/** Runs a sweep in its harness, and keeps how each case starts and ends. */
import { findSymbol } from '../../src/lib/assembler/program';
import type { Cpu } from '../../src/lib/cpu/cpu';
import type { CpuSnapshot } from '../../src/lib/cpu/state/snapshot';
import { Machine } from '../../src/lib/pc/machine';
import { MemoryDifference } from '../cpu/fast-path/difference';
import { assembled, STEP_LIMIT } from './sweeps';

/** The vector table, and the world of world.inc with its page tables. */
const WORLD_PAGES = [0, ...Array.from({ length: 0x16 }, (_, page) => 0x40 + page)];
const WORLD_END = 0x56000;
const HANDLERS = 32;
const RET = 0xc3;
const ORIGIN = 0x7c00;

export interface RecordedCase {
  /** Its line in the program's output, from 1. */
  number: number;
  /** Cases of one sweep have the same value here. */
  sweep: number;
  cpu: CpuSnapshot;
  /** The doublewords that differ from `shared`, by address. */
  memory: Map<number, number>;
  /** The vector at which the case ended in the harness. */
  vector: number;
}

export function record(
  program: string,
  defines: Record<string, string>,
  isWanted: (number: number) => boolean,
) {
  const image = assembled(program, defines);
  const symbol = (name: string) => findSymbol(image, name)!.value;
  const [runCase, launch, current] = ['run_case', 'launch', 'current'].map(symbol);
  const handlers = Array.from({ length: HANDLERS }, (_, vector) => symbol(`handler_${vector}`));
  const vectorAt = ({ cs, eip }: Cpu) => handlers.indexOf(cs.base + eip);
  // Printing takes most of the harness's time, and nobody reads it here.
  const bytes = image.bytes.slice();
  for (const routine of ['print_text', 'print_hex', 'print_changes']) {
    bytes[symbol(routine) - ORIGIN] = RET;
  }

  const machine = new Machine({ kind: 'boot', bytes });
  const { cpu, memory } = machine;
  const shared = new Uint8Array(WORLD_END);
  const difference = new MemoryDifference(memory.bytes, shared);
  const state = () => ({
    cpu: cpu.snapshot(),
    memory: new Map(difference.inPages(WORLD_PAGES).map((at) => [at, memory.loadSigned(at, 4)])),
  });
  const cases: RecordedCase[] = [];
  let number = 0;
  let start: ReturnType<typeof state> | null = null;

  cpu.code.setBreakpoints([runCase, launch, ...handlers]);
  while (machine.run(STEP_LIMIT) === 'stopped') {
    if (cpu.eip === runCase && !isWanted(++number)) {
      // As if the routine had returned at once.
      cpu.eip = memory.read(cpu.esp, 4);
      cpu.esp += 4;
    } else if (cpu.eip === launch) {
      if (cases.length === 0) shared.set(memory.bytes.subarray(0, WORLD_END));
      // The jump to the case writes to the GDT, so a case starts after it, unless it ends there.
      start = state();
      machine.step();
      if (vectorAt(cpu) < 0) start = state();
    }
    if (start && vectorAt(cpu) >= 0) {
      cases.push({ ...start, number, sweep: memory.read(current, 4), vector: vectorAt(cpu) });
      start = null;
    }
  }
  // A redirected interrupt of virtual-8086 mode may pass through the BIOS.
  const rom = memory.bytes.slice(0xf0000, 0x100000);
  return { shared, rom, cases, vectorAt, total: number };
}
