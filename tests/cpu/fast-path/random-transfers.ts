/** Random gates, returns and segment loads, on a machine that has validated many descriptors before. */
import type { Cpu } from '../../../src/lib/cpu/cpu';
import { peekDescriptor } from '../../../src/lib/cpu/inspect';
import type { SegmentRegister } from '../../../src/lib/cpu/state/segment-register';
import { CR0_PE, CR0_PG } from '../../../src/lib/x86/control-registers';
import { KIND_32_BIT } from '../../../src/lib/x86/descriptor';
import * as flags from '../../../src/lib/x86/eflags';
import { Random } from '../../../src/lib/x86/random';
import type { Comparison } from './comparison';
import { TRANSFER_OBSTACLES } from './obstacles';
import { BIG, bytesOf, newComparison, resetMachine, writeLinear } from './paged-memory';
import { CODE, LDT_SELECTORS, TransferWorld, TSS_SELECTOR, VECTORS } from './transfer-world';
import { Trial } from './trial';

/** These come first. No obstacle empties the caches, so one use of a descriptor meets all others. */
const PLAIN_TRANSFERS = 200;
const TRIALS_PER_MACHINE = 12;
const OBSTACLES_PER_TRIAL = 4;
/** Where the operand of a far call is. */
const POINTER = 0x3400;
/** Offsets that reach the same code as small ones, unless their upper half is lost or a limit is met. */
const FAR_AWAY = [0x400000, 1 << 31];

const dwords = (...values: number[]) => new Uint8Array(Int32Array.from(values).buffer);

function loadFromTable(cpu: Cpu, segment: SegmentRegister, selector: number) {
  const { low, high } = peekDescriptor(cpu, selector)!;
  segment.loadDescriptor(selector, low, high);
}

function setRegisters(cpu: Cpu, world: TransferWorld, random: Random) {
  const ring = random.pick([0, 0, 1, 2, 3, 3, 3]);
  cpu.cpl = ring;
  cpu.cs.load(world.selector('code', ring), 0, 0xffffffff, 0x9b | (ring << 5) | BIG);
  const big = random.chance(0.85) ? BIG : 0;
  cpu.ss.load(world.selector('data', ring), 0, 0xffffffff, 0x93 | (ring << 5) | big);
  for (const segment of [cpu.es, cpu.ds, cpu.fs, cpu.gs]) {
    const dpl = random.chance(0.8) ? 3 : random.between(ring, 3);
    const type = segment === cpu.fs && random.chance(0.2) ? 0x9f : 0x93;
    segment.load(world.selector('data', dpl), 0, 0xffffffff, type | (dpl << 5) | BIG);
  }
  if (random.chance(0.3)) random.pick([cpu.fs, cpu.gs]).loadUnusable(random.pick([0, 0, 3]));
  if (random.chance(0.03)) cpu.tr.restore({ ...cpu.tr.snapshot(), attributes: 0x8b ^ KIND_32_BIT });
  cpu.eflags = likelyFlags(random) & ~(flags.FLAG_VM | flags.FLAG_TF | flags.FLAG_RF);
  cpu.esp = world.stackPointer();
  cpu.eip = CODE;
}

/** Flags that turn the fast routes off are rare, and the others are random. */
function likelyFlags(random: Random) {
  const { FLAG_NT, FLAG_RF, FLAG_TF, FLAG_VIP, FLAG_VM } = flags;
  const rare = [FLAG_NT, FLAG_RF, FLAG_TF, FLAG_VIP, FLAG_VM].filter(() => random.chance(0.93));
  return rare.reduce((value, flag) => value & ~flag, random.dword() & flags.ALL_FLAGS) | 2;
}

/** Chooses an instruction, and lays out its operands. */
function chooseTransfer({ cpu, machine }: Comparison, world: TransferWorld, random: Random) {
  const outer = () => random.between(cpu.cpl, 3);
  const onStack = (bytes: Uint8Array) =>
    writeLinear(cpu, cpu.ss.big ? cpu.esp : cpu.esp & 0xffff, bytes);
  const withJunk = (selector: number) => selector | (random.dword() << 16);
  const frame = (between: number[]) => {
    const ring = outer();
    const offset = world.landing() + (random.chance(0.1) ? random.pick(FAR_AWAY) : 0);
    const [code, stack] = [world.likelySelector('code', ring), world.likelySelector('data', ring)];
    onStack(dwords(offset, withJunk(code), ...between, world.stackPointer(), withJunk(stack)));
  };
  const vector = random.between(VECTORS - 4, VECTORS - 1);
  machine.vector = vector;
  const prefix = random.chance(0.07) ? 'db 0x66\n' : '';

  switch (random.pick(['int', 'int', 'call', 'call', 'iret', 'iret', 'retf', 'retf', 'load'])) {
    case 'int':
      // A hardware interrupt may use a gate that INT n may not.
      cpu.intr = random.chance(0.15);
      return random.chance(0.05) ? 'int3' : `int ${vector}`;
    case 'call': {
      const selector = world.likelySelector(
        random.chance(0.85) ? 'gate' : 'code',
        outer(),
        cpu.cpl,
      );
      writeLinear(cpu, POINTER, dwords(world.landing(), selector));
      return `${random.chance(0.9) ? 'call' : 'jmp'} far [${POINTER}]`;
    }
    case 'iret':
      frame([likelyFlags(random) | (random.dword() & ~flags.ALL_FLAGS)]);
      return `${prefix}iretd`;
    case 'retf': {
      const parameters = random.pick([0, 0, 1, 2, 31, 32, 0x800]);
      frame(Array<number>(parameters > 32 ? 0 : parameters).fill(0));
      return `${prefix}retf ${parameters * 4}`;
    }
    default: {
      cpu.ebx = withJunk(
        world.likelySelector(random.pick(['data', 'data', 'code']), outer(), cpu.cpl),
      );
      onStack(dwords(cpu.ebx));
      writeLinear(cpu, POINTER, dwords(0, cpu.ebx));
      const register = random.pick(['es', 'ds', 'fs', 'gs', 'ss']);
      const loads = [`mov ${register}, bx`, `pop ${register}`, `l${register} ecx, [${POINTER}]`];
      return `${random.pick(loads)}\nadd [${register}:0x4400], ebx`;
    }
  }
}

function prepareMachine(comparison: Comparison, random: Random) {
  const { cpu } = comparison;
  resetMachine(comparison, random, CR0_PE | (random.chance(0.85) ? CR0_PG : 0));
  const world = new TransferWorld(cpu, random);
  cpu.gdtr = { base: world.gdt, limit: world.tableLimit, loadedAt: -1 };
  cpu.idtr = { base: world.idt, limit: VECTORS * 8 - 1, loadedAt: -1 };
  loadFromTable(cpu, cpu.ldtr, LDT_SELECTORS[0]);
  loadFromTable(cpu, cpu.tr, TSS_SELECTOR);
  return world;
}

export function runRandomTransfers(seed: number, machines: number) {
  const comparison = newComparison();
  const { cpu } = comparison;
  for (let machine = 0; machine < machines; machine++) {
    const random = new Random(`transfers ${seed} ${machine}`);
    const world = prepareMachine(comparison, random);
    const blank = cpu.snapshot();
    for (let count = 0; count < PLAIN_TRANSFERS + TRIALS_PER_MACHINE; count++) {
      comparison.rewind(blank);
      cpu.steps = count * 100;
      setRegisters(cpu, world, random);
      const code = chooseTransfer(comparison, world, random);
      writeLinear(cpu, CODE, bytesOf(code));
      const name = `${code} in ring ${cpu.cpl} (seed ${seed}, ${machine}.${count})`;
      const run = { steps: random.between(1, 4) };
      if (count < PLAIN_TRANSFERS) {
        const start = cpu.snapshot();
        const first = comparison.compare({ ...run, untraced: true }, () => name);
        comparison.undoWrites(first);
        comparison.rewind(start);
        comparison.undoWrites(comparison.compare(run, () => `${name}, repeated`));
        continue;
      }
      const trial = new Trial(comparison, run, name);
      const rounds = trial.usual.exceptions.length > 0 ? 1 : OBSTACLES_PER_TRIAL;
      for (let round = 0; round < rounds; round++) trial.trySome(TRANSFER_OBSTACLES, random);
    }
    comparison.compareAllMemory();
  }
}
