/** The words for the operands of checks, by id. describe.ts fills in the values in braces. */
import type { SegmentRegisterName } from '../../trace';

export const OPERAND_NAMES = {
  constant: '',
  selector: 'selector',
  vector: 'vector',
  type: 'type',
  limit: 'limit',
  'gdt-base': 'GDT base',
  'ldt-base': 'LDT base',
  'idt-base': 'IDT base',
  'gdt-limit': 'GDT limit',
  'ldt-limit': 'LDT limit',
  'idt-limit': 'IDT limit',
  'tss-limit': 'TSS limit',
  offset: 'offset',
  target: 'target',
  'last-byte': 'last byte',
  top: 'top',
  'expand-down': 'expand-down',
  'new-cpl': 'new CPL',
  'caller-rpl': "caller's RPL",
  'new-tf': 'new TF',
  'bitmap-bit': 'bitmap bit',
  'bitmap-bits': 'bitmap bits',
  'linear-address': 'linear address',
  'page-present': '{entry}.P',
  'page-user': '{entry}.U/S',
  'page-writable': '{entry}.R/W',
  'page-reserved': '{entry} reserved bits',
  'reserved-bits': 'reserved bits',
  address: 'address',
  misalignment: 'address mod {alignment}',
  exception: '{exception}',
  instruction: 'instruction',
  opcode: 'opcode',
  'opcode-register': 'the register of opcode',
  'locked-opcode': 'LOCK with opcode',
  'instruction-byte': 'byte',
  divisor: 'divisor',
  quotient: 'size of the quotient',
  index: 'index',
  'lower-bound': 'lower bound',
  'upper-bound': 'upper bound',
  'in-smm': 'in SMM',
  'ts-and-mp': 'TS and MP',
  'fpu-exceptions': 'unmasked exception flags',
  'fpu-control': 'control word',
};

/** Names from the manual, which are the same in every language. Each is shown as its id in capitals. */
type Mnemonic =
  | SegmentRegisterName
  | ('cpl' | 'rpl' | 'dpl' | 'iopl' | 'ti' | 'p' | 't')
  | ('ecx' | 'cr3' | `dr${number}` | 'sysenter_cs' | 'int1' | 'int3')
  | ('of' | 'tf' | 'vm' | 'ac' | 'vip')
  | ('pe' | 'mp' | 'em' | 'ts' | 'wp' | 'nw' | 'cd' | 'pg')
  | ('tsd' | 'de' | 'pce' | 'gd');

export type OperandId = keyof typeof OPERAND_NAMES | Mnemonic;

/** The sets of descriptor kinds that rules ask for. */
export const KIND_SET_NAMES = {
  readable: 'data or readable code',
  writable: 'writable data',
  code: 'code',
  'nonconforming-code': 'nonconforming code',
  'far-target': 'code, a call gate, a task gate or a TSS',
  'idt-gate': 'an interrupt, trap or task gate',
  ldt: 'an LDT',
  tss: 'a TSS',
  'available-tss': 'an available TSS',
  'busy-tss': 'a busy TSS',
  'tss-32': 'a 32-bit TSS',
  'has-rights': 'a segment, call gate or task gate',
  'has-limit': 'a segment',
};

export type KindSetId = keyof typeof KIND_SET_NAMES;

/** Words that are shown in place of a number. The last four are the classes of exceptions. */
export const TERMS = {
  null: 'null',
  untouched: 'untouched',
  'known-msr': 'a known MSR',
  'defined-opcode': 'a defined instruction',
  'allowed-register': 'one that it may name',
  'memory-update': 'an update of memory',
  benign: '(benign)',
  contributory: '(contributory)',
  'page-fault': '(page fault)',
  'double-fault': '(double fault)',
};

export type TermId = keyof typeof TERMS;

/** The things that have a privilege level. */
export const LEVEL_OWNERS = {
  'running-code': 'running code',
  'new-code': 'new code',
  caller: 'caller',
  selector: 'selector',
  eflags: 'EFLAGS',
  ring: 'ring {level}',
  'code-segment': 'code segment',
  'data-segment': 'data segment',
  'stack-segment': 'stack segment',
  'loaded-segment': 'segment in {register}',
};

export type LevelOwnerId = keyof typeof LEVEL_OWNERS;
