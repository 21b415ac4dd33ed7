import type { Cpu } from '../cpu/cpu';
import { REGISTER_NAMES } from '../cpu/state/registers';
import type { Machine } from '../pc/machine';
import { ALL_FLAGS, FLAG_ALWAYS_SET } from '../x86/eflags';
import type { Edit, EditableRegister } from './edits';

/** Whatever reaches the machine from outside. With the program, these decide a whole run. */
export type Input =
  | { kind: 'edit'; edit: Edit }
  | { kind: 'key'; codes: number[] }
  | { kind: 'text'; keystrokes: number[][] };

export type LoggedInput = Input & { step: number };

/** A step of a run, with the inputs that led to it. */
export interface RunPoint {
  step: number;
  inputs: readonly LoggedInput[];
}

function setRegister(cpu: Cpu, register: EditableRegister, value: number): void {
  const general = REGISTER_NAMES.findIndex((name) => name === register);
  const segment = cpu.segments.find(({ name }) => name === register);
  if (general >= 0) return cpu.setRegister(general, 4, value);
  if (segment) return segment.restore({ ...segment.snapshot(), selector: value & 0xffff });
  switch (register) {
    case 'eflags':
      cpu.eflags = (value & ALL_FLAGS) | FLAG_ALWAYS_SET;
      return;
    case 'gdtr.base':
    case 'idtr.base':
    case 'gdtr.limit':
    case 'idtr.limit': {
      const table = register.startsWith('gdtr') ? 'gdtr' : 'idtr';
      const field = register.endsWith('base') ? { base: value } : { limit: value & 0xffff };
      cpu[table] = { ...cpu[table], ...field };
      return;
    }
    case 'dr0':
    case 'dr1':
    case 'dr2':
    case 'dr3':
      cpu.debugAddresses = cpu.debugAddresses.with(Number(register[2]), value);
      return;
    case 'cr0':
    case 'cr3':
    case 'cr4':
      // As a MOV to the register would. The TLB also holds pages while paging is off.
      cpu.tlb.flushAll();
      cpu[register] = value;
      return;
    case 'eip':
    case 'cr2':
    case 'dr6':
    case 'dr7':
      cpu[register] = value;
      return;
    default:
      throw new RangeError(`There is no register named ${register}.`);
  }
}

export function applyInput(machine: Machine, input: Input): void {
  if (input.kind === 'key') return machine.sendKeys(input.codes);
  if (input.kind === 'text') return machine.typeKeys(input.keystrokes);
  const { edit } = input;
  if (edit.kind === 'memory') machine.memory.writeBytes(edit.physical, edit.bytes);
  else if (edit.kind === 'register') setRegister(machine.cpu, edit.register, edit.value >>> 0);
  else {
    machine.raise(edit.signal);
    machine.wake();
  }
}
