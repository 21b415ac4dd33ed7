/** Obstacles that concern a whole run: what a debugger asks of it, and what turns fast routes off. */
import { CR0_AM } from '../../../../src/lib/x86/control-registers';
import { ACCESS_DPL, ACCESS_DPL_SHIFT } from '../../../../src/lib/x86/descriptor';
import * as flags from '../../../../src/lib/x86/eflags';
import { isFetch, type Obstacles } from './scene';

/** The first few steps of a run, and the last ones. */
const someOf = (steps: number) => [...new Set([1, 2, 3, steps - 1].filter((n) => n > 0))];

export const IN_THE_WHOLE_RUN: Obstacles = {
  'a snapshot': { place: ({ comparison }) => comparison.takeSnapshot() },
  'a trace': { place: ({ run }) => void (run.isFastTraced = true) },
  'a stop at new code': {
    place: ({ run, choose }) => void (run.stopAtDecoded = choose(someOf(run.steps))),
  },
  'a stop in another ring': { place: ({ run }) => void (run.stopAtNewContext = true) },
  'fewer steps': { place: ({ run, choose }) => void (run.steps = choose(someOf(run.steps))) },
  'the A20 gate': { place: ({ cpu }) => void (cpu.memory.a20 = !cpu.memory.a20) },
  'a system flag': {
    place({ cpu, choose }) {
      const { FLAG_DF, FLAG_IF, FLAG_NT, FLAG_RF, FLAG_TF, FLAG_VIF, FLAG_VIP } = flags;
      cpu.systemFlags ^= choose([FLAG_DF, FLAG_IF, FLAG_NT, FLAG_RF, FLAG_TF, FLAG_VIF | FLAG_VIP]);
    },
  },
  'alignment checking': {
    place({ cpu, choose }) {
      cpu.systemFlags |= flags.FLAG_AC;
      cpu.cr0 = (cpu.cr0 | choose([0, CR0_AM])) >>> 0;
      const shift = choose([0, 1]);
      cpu.esp -= shift;
      cpu.esi += shift;
      cpu.edi += shift;
    },
  },
  'an interrupt line that is held back': {
    place({ cpu, choose }) {
      cpu[choose(['intr', 'nmiPending', 'smiPending'] as const)] = true;
      cpu.systemFlags &= ~flags.FLAG_IF;
      cpu.nmiBlocked = true;
    },
  },
  'performance counters': {
    place({ cpu }) {
      // Instructions retired: in ring 0 with counting enabled, and in the other rings.
      cpu.counters = [0x4200c0, 0x0100c0].map((select) => ({ select, count: 0, since: cpu.steps }));
      cpu.counting = true;
    },
  },
  'a data segment of another ring': {
    place({ cpu, choose }) {
      const segment = cpu[choose(['es', 'ds', 'fs', 'gs'] as const)];
      const dpl = choose([2, null]);
      if (dpl === null) return segment.loadUnusable(3);
      const attributes = (segment.attributes & ~ACCESS_DPL) | (dpl << ACCESS_DPL_SHIFT);
      segment.restore({ ...segment.snapshot(), attributes, usable: true });
    },
  },
  'a debug register': {
    suits: () => true,
    place({ cpu, access }) {
      // The address picks the register, so that all four are used.
      const register = (access.linear >> 2) & 3;
      const onAnyData = isFetch(access) ? 0 : 3 << (16 + register * 4);
      cpu.debugAddresses = cpu.debugAddresses.with(register, access.linear);
      cpu.dr7 = (cpu.dr7 | onAnyData | (2 << (register * 2))) >>> 0;
    },
  },
};
