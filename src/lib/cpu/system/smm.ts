/** System management mode (SDM vol. 3, "System Management Mode"). */
import { CR0_EM, CR0_PE, CR0_PG, CR0_TS } from '../../x86/control-registers';
import { DR7_AT_RESET } from '../../x86/debug-registers';
import { ALL_FLAGS, FLAG_ALWAYS_SET } from '../../x86/eflags';
import type { CpuState } from '../state/cpu-state';
import type { Handlers } from '../state/handler';
import { flushTlb } from '../memory/paging';
import { REGISTER_NAMES } from '../state/registers';
import { Fault } from '../rules/rule';
import { resumeOnlyInSmm } from '../rules/system';
import { shutDown } from '../interrupts/exceptions';
import { loadFixed, restoreSegment, setCpl } from '../segments/load';
import type { SegmentRegisterName, SmmEvent } from '../trace';
import { modeOf, noteMode } from '../transfers/events';
import { loadCr0, loadCr3, loadCr4, setControlRegister } from './control-registers';

/** The handler starts here, and the offsets of the save map count from here too. */
const ENTRY_POINT = 0x8000;
/** Bit 17 says that SMBASE can be moved. */
const REVISION = 0x0002_0000;
/** Writable data with 4 KB granularity, for code and stack alike 16-bit. */
const SMM_ATTRIBUTES = 0x8093;
/** In the slot of the two restart flags: the SMI woke a halted processor. */
const AUTO_HALT_RESTART = 0x0001_0000;
/** A spare bit of the saved attributes. */
const USABLE = 0x100;

/** The selector's slot, then where the hidden attributes, limit and base go in reserved space. */
const SEGMENT_SLOTS: Record<SegmentRegisterName, [selector: number, cache: number]> = {
  es: [0x7fa8, 0x7f84],
  cs: [0x7fac, 0x7f90],
  ss: [0x7fb0, 0x7f9c],
  ds: [0x7fb4, 0x7f2c],
  fs: [0x7fb8, 0x7f38],
  gs: [0x7fbc, 0x7f44],
  ldtr: [0x7fc0, 0x7f78],
  tr: [0x7fc4, 0x7f5c],
};
const SEGMENTS = Object.keys(SEGMENT_SLOTS) as SegmentRegisterName[];

type Slot = [name: string, offset: number, read: (cpu: CpuState) => number];

/** The save map, in doublewords. */
const SAVE_MAP: Slot[] = [
  ['cr0', 0x7ffc, (cpu) => cpu.cr0],
  ['cr3', 0x7ff8, (cpu) => cpu.cr3],
  ['eflags', 0x7ff4, (cpu) => cpu.eflags],
  ['eip', 0x7ff0, (cpu) => cpu.eip],
  ...REGISTER_NAMES.map((name, index): Slot => [name, 0x7fd0 + index * 4, (cpu) => cpu[name]]),
  ['dr6', 0x7fcc, (cpu) => cpu.dr6],
  ['dr7', 0x7fc8, (cpu) => cpu.dr7],
  ...SEGMENTS.flatMap((name): Slot[] => {
    const [selector, cache] = SEGMENT_SLOTS[name];
    return [
      [name, selector, (cpu) => cpu[name].selector],
      [
        `${name}.attributes`,
        cache,
        (cpu) => cpu[name].attributes | (cpu[name].usable ? USABLE : 0),
      ],
      [`${name}.limit`, cache + 4, (cpu) => cpu[name].limit],
      [`${name}.base`, cache + 8, (cpu) => cpu[name].base],
    ];
  }),
  ['gdtr.limit', 0x7f70, (cpu) => cpu.gdtr.limit],
  ['gdtr.base', 0x7f74, (cpu) => cpu.gdtr.base],
  ['idtr.limit', 0x7f54, (cpu) => cpu.idtr.limit],
  ['idtr.base', 0x7f58, (cpu) => cpu.idtr.base],
  ['cpl', 0x7f20, (cpu) => cpu.cpl],
  ['nmi-blocked', 0x7f1c, (cpu) => Number(cpu.nmiBlocked)],
  ['cr4', 0x7f14, (cpu) => cpu.cr4],
  ['restart', 0x7f00, (cpu) => (cpu.activity === 'halted' ? AUTO_HALT_RESTART : 0)],
  ['revision', 0x7efc, () => REVISION],
  ['smbase', 0x7ef8, (cpu) => cpu.smbase],
];
SAVE_MAP.sort((a, b) => b[1] - a[1]);

const addressOf = (cpu: CpuState, offset: number): number =>
  (cpu.smbase + ENTRY_POINT + offset) >>> 0;

/** Answers an SMI, between two instructions or out of HLT. */
export function enterSmm(cpu: CpuState): void {
  const mode = modeOf(cpu);
  const slots = SAVE_MAP.map(([name, offset, read]) => ({
    name,
    address: addressOf(cpu, offset),
    value: read(cpu),
  }));
  for (const { address, value } of slots) cpu.memory.write(cpu.memory.applyA20(address), 4, value);
  cpu.trace?.push({ kind: 'smm', action: 'enter', smbase: cpu.smbase, slots });

  cpu.inSmm = cpu.nmiBlocked = true;
  cpu.activity = 'running';
  cpu.eflags = FLAG_ALWAYS_SET;
  cpu.eip = ENTRY_POINT;
  cpu.dr7 = DR7_AT_RESET;
  setCpl(cpu, 0);
  setControlRegister(cpu, 0, cpu.cr0 & ~(CR0_PE | CR0_EM | CR0_TS | CR0_PG));
  setControlRegister(cpu, 4, 0);
  flushTlb(cpu, 'all');
  for (const segment of cpu.segments) {
    const base = segment === cpu.cs ? cpu.smbase : 0;
    loadFixed(cpu, segment, (base >>> 4) & 0xffff, base, SMM_ATTRIBUTES);
  }
  noteMode(cpu, mode);
}

function restoreRegisters(cpu: CpuState, saved: Record<string, number>): void {
  cpu.eflags = (saved.eflags & ALL_FLAGS) | FLAG_ALWAYS_SET;
  cpu.eip = saved.eip;
  for (const name of REGISTER_NAMES) cpu[name] = saved[name];
  cpu.dr6 = saved.dr6;
  cpu.dr7 = saved.dr7;
  for (const name of SEGMENTS) {
    const attributes = saved[`${name}.attributes`];
    restoreSegment(cpu, cpu[name], {
      selector: saved[name] & 0xffff,
      base: saved[`${name}.base`],
      limit: saved[`${name}.limit`],
      attributes: attributes & 0xf0ff,
      usable: (attributes & USABLE) !== 0,
      loadedAt: cpu.steps,
    });
  }
  for (const name of ['gdtr', 'idtr'] as const) {
    cpu[name] = {
      ...cpu[name],
      base: saved[`${name}.base`],
      limit: saved[`${name}.limit`] & 0xffff,
    };
  }
  setCpl(cpu, { real: 0, v86: 3, protected: saved.cpl & 3 }[cpu.mode]);
}

function resume(cpu: CpuState): void {
  const slots: SmmEvent['slots'] = SAVE_MAP.map(([name, offset]) => {
    const address = addressOf(cpu, offset);
    return { name, address, value: cpu.memory.readData(cpu.memory.applyA20(address), 4) };
  });
  cpu.trace?.push({ kind: 'smm', action: 'resume', smbase: cpu.smbase, slots });
  const saved = Object.fromEntries(slots.map(({ name, value }) => [name, value]));

  // The handler may have turned on paging of its own, which the saved CR3 and CR4 do not belong to.
  setControlRegister(cpu, 0, cpu.cr0 & ~CR0_PG);
  loadCr4(cpu, saved.cr4);
  loadCr3(cpu, saved.cr3);
  loadCr0(cpu, saved.cr0);
  flushTlb(cpu, 'all');
  restoreRegisters(cpu, saved);
  cpu.smbase = saved.smbase;
  cpu.inSmm = false;
  cpu.nmiBlocked = saved['nmi-blocked'] !== 0;
  if (saved.restart & AUTO_HALT_RESTART) cpu.activity = 'halted';
  noteMode(cpu, 'smm');
}

export const SMM_HANDLERS: Handlers = {
  rsm(cpu) {
    resumeOnlyInSmm.enforce(cpu);
    try {
      resume(cpu);
    } catch (fault) {
      // A save map with impossible control registers leaves nowhere to deliver a fault.
      if (!(fault instanceof Fault)) throw fault;
      shutDown(cpu, fault);
    }
  },
};
