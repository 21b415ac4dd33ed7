import { BOOLEAN, member, NONE, type Builtin, type Members } from '../types';
import { CHANGE_FUNCTIONS } from './changes';
import { FAULT_FUNCTIONS, FAULT_NAMES } from './faults';
import { INSTRUCTION_NAMES } from './instruction';
import { MEMORY_FUNCTIONS } from './memory';
import { NEXT_NAMES } from './next-step';
import { PAGING_FUNCTIONS, PAGING_NAMES } from './paging';
import { PC_FUNCTIONS, PC_NAMES } from './pc';
import { REGISTER_MEMBERS } from './registers';
import { TABLE_FUNCTIONS, TABLE_NAMES } from './tables';
import { PLAIN_FUNCTIONS } from './text';

/**
 * A name here hides a label or a lab's variable of the same name, so a new one could change what
 * an existing lesson means. Grow the language by fields and functions instead.
 */
export const NAMES: Members = {
  true: member(BOOLEAN, 'Also the number 1', () => true),
  false: member(BOOLEAN, 'Also the number 0', () => false),
  none: member(NONE, 'No value: no fault, no mapping, no entry', () => null),
  ...REGISTER_MEMBERS,
  ...TABLE_NAMES,
  ...PAGING_NAMES,
  ...FAULT_NAMES,
  ...INSTRUCTION_NAMES,
  ...NEXT_NAMES,
  ...PC_NAMES,
};

export const FUNCTIONS: Record<string, Builtin> = {
  ...MEMORY_FUNCTIONS,
  ...TABLE_FUNCTIONS,
  ...PAGING_FUNCTIONS,
  ...CHANGE_FUNCTIONS,
  ...FAULT_FUNCTIONS,
  ...PC_FUNCTIONS,
  ...PLAIN_FUNCTIONS,
};
