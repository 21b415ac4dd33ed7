/** CR0 to CR4, and the small privileged instructions (SDM vol. 3, 2.5, 4.10.4 and 9.9). */
import {
  CR0_CD,
  CR0_DEFINED,
  CR0_EM,
  CR0_ET,
  CR0_MP,
  CR0_NW,
  CR0_PE,
  CR0_PG,
  CR0_TS,
  CR0_WP,
  CR4_PAE,
  CR4_PGE,
  CR4_PSE,
} from '../../x86/control-registers';
import type { CpuState } from '../state/cpu-state';
import type { Handlers } from '../state/handler';
import { offsetOf, readOperand, segmentOf, writeOperand } from '../memory/operands';
import { flushTlb, invalidatePage, loadPdptes } from '../memory/paging';
import * as rules from '../rules/system';
import { REAL_MODE_ATTRIBUTES } from '../state/segment-register';
import { modeOf, noteMode } from '../transfers/events';

type ControlRegister = 0 | 2 | 3 | 4;

/** The bits that LMSW loads: all that the 286 had. */
const MACHINE_STATUS = CR0_PE | CR0_MP | CR0_EM | CR0_TS;
const CR0_TRANSLATION = CR0_PE | CR0_WP | CR0_PG;
const CR0_RELOADS_PDPTES = CR0_PG | CR0_CD | CR0_NW;
const CR4_TRANSLATION = CR4_PSE | CR4_PAE | CR4_PGE;
const ACCESS_BYTE = 0xff;

/** Real mode has no rings, so there is no check to show. */
export function requireRing0(cpu: CpuState): void {
  if (cpu.cr0 & CR0_PE) rules.privilegedInstruction.enforce(cpu);
}

/** Stores the value, with no check and no effect on the TLB. */
export function setControlRegister(cpu: CpuState, index: ControlRegister, value: number): void {
  const register = `cr${index}` as const;
  cpu.trace?.push({
    kind: 'system-register',
    register,
    before: cpu[register],
    after: value >>> 0,
    limit: null,
  });
  cpu[register] = value >>> 0;
  cpu.controlLoadedAt = cpu.controlLoadedAt.with(index, cpu.steps);
}

const usesPae = (cr0: number, cr4: number): boolean =>
  (cr0 & CR0_PG) !== 0 && (cr4 & CR4_PAE) !== 0;

/** Real mode may write through CS, so the cached type does not outlast protected mode. */
function makeCodeWritable({ cs }: CpuState): void {
  cs.restore({
    ...cs.snapshot(),
    attributes: (cs.attributes & ~ACCESS_BYTE) | REAL_MODE_ATTRIBUTES,
  });
}

export function loadCr0(cpu: CpuState, value: number): void {
  if (value & CR0_PG) rules.pagingNeedsProtection.enforce(cpu, value);
  if (value & CR0_NW) rules.cacheModeIsValid.enforce(cpu, value);
  const changed = cpu.cr0 ^ value;
  if (changed & CR0_RELOADS_PDPTES && usesPae(value, cpu.cr4)) loadPdptes(cpu, cpu.cr3);
  const mode = modeOf(cpu);
  setControlRegister(cpu, 0, (value & CR0_DEFINED) | CR0_ET);
  if (changed & CR0_TRANSLATION) flushTlb(cpu, 'all');
  if (changed & ~value & CR0_PE) makeCodeWritable(cpu);
  noteMode(cpu, mode);
}

export function loadCr3(cpu: CpuState, value: number): void {
  if (usesPae(cpu.cr0, cpu.cr4)) loadPdptes(cpu, value);
  setControlRegister(cpu, 3, value);
  flushTlb(cpu, 'non-global');
}

export function loadCr4(cpu: CpuState, value: number): void {
  rules.cr4HasNoReservedBits.enforce(cpu, value);
  const changesTranslation = (cpu.cr4 ^ value) & CR4_TRANSLATION;
  if (changesTranslation && usesPae(cpu.cr0, value)) loadPdptes(cpu, cpu.cr3);
  setControlRegister(cpu, 4, value);
  if (changesTranslation) flushTlb(cpu, 'all');
}

export const CONTROL_HANDLERS: Handlers = {
  'mov-control'(cpu, instruction) {
    requireRing0(cpu);
    const [destination, source] = instruction.operands;
    if (source.kind === 'control') {
      return writeOperand(
        cpu,
        instruction,
        destination,
        cpu[`cr${source.value as ControlRegister}`],
      );
    }
    const value = readOperand(cpu, instruction, source);
    if (destination.value === 0) loadCr0(cpu, value);
    else if (destination.value === 2) setControlRegister(cpu, 2, value);
    else if (destination.value === 3) loadCr3(cpu, value);
    else loadCr4(cpu, value);
  },
  lmsw(cpu, instruction) {
    requireRing0(cpu);
    const status = readOperand(cpu, instruction, instruction.operands[0]) & MACHINE_STATUS;
    // It can set PE, but not clear it.
    loadCr0(cpu, (cpu.cr0 & (~MACHINE_STATUS | CR0_PE)) | status);
  },
  smsw: (cpu, instruction) => writeOperand(cpu, instruction, instruction.operands[0], cpu.cr0),
  clts(cpu) {
    requireRing0(cpu);
    setControlRegister(cpu, 0, cpu.cr0 & ~CR0_TS);
  },
  invlpg(cpu, instruction) {
    requireRing0(cpu);
    invalidatePage(cpu, (segmentOf(cpu, instruction).base + offsetOf(cpu, instruction)) >>> 0);
  },
  hlt(cpu) {
    requireRing0(cpu);
    cpu.activity = 'halted';
  },
  // There is no memory cache to empty, so only the privilege check is left of these.
  invd: requireRing0,
  wbinvd: requireRing0,
};
