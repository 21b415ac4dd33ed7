/** Runs an instruction of an observed step, and records the registers before and after it. */
import type { Instruction } from '../../x86/decoder';
import type { CpuState } from '../state/cpu-state';
import { REGISTER_NAMES, RESULT } from '../state/registers';
import type { InstructionEvent, RegisterValues, TraceEvent } from '../trace';
import { handlerFor } from './handlers';

/** It reads `words` itself, because the getters would count as a use of each register. */
function registerValues(cpu: CpuState, eip: number): RegisterValues {
  return {
    general: REGISTER_NAMES.map((_, index) => cpu.words[index] >>> 0),
    eip,
    eflags: cpu.eflags >>> 0,
    selectors: {
      es: cpu.es.selector,
      cs: cpu.cs.selector,
      ss: cpu.ss.selector,
      ds: cpu.ds.selector,
      fs: cpu.fs.selector,
      gs: cpu.gs.selector,
      ldtr: cpu.ldtr.selector,
      tr: cpu.tr.selector,
    },
    control: [cpu.cr0, 0, cpu.cr2, cpu.cr3, cpu.cr4],
    // DR4 and DR5 are other names for DR6 and DR7.
    debug: [...cpu.debugAddresses, cpu.dr6, cpu.dr7, cpu.dr6, cpu.dr7],
    gdtr: cpu.gdtr,
    idtr: cpu.idtr,
    fpu: cpu.fpu.copy(),
  };
}

export function executeObserved(
  cpu: CpuState,
  instruction: Instruction,
  trace: TraceEvent[],
): void {
  const event: InstructionEvent = {
    kind: 'instruction',
    instruction,
    before: registerValues(cpu, cpu.restartEip),
    after: null,
    bigStack: cpu.ss.big,
    use: cpu.registerUse,
    flagResult: 0,
  };
  trace.push(event);
  try {
    handlerFor(instruction)(cpu, instruction);
    event.after = registerValues(cpu, cpu.eip);
    event.flagResult = cpu.words[RESULT] >>> 0;
  } finally {
    event.use = cpu.registerUse;
  }
}
