/** The values that leads follow. A lead carries an id, and only this file knows the words for it. */
import { describeOperand, operandName, operandValue } from '../cpu/rules/describe';
import type { CheckOperand } from '../cpu/trace';

const LABELS = {
  'a20-value': 'the value for the A20 gate',
  address: 'the address',
  base: 'the base',
  buffer: 'the buffer',
  'buffer-segment': 'the buffer segment',
  count: 'the count',
  'cr0-pe-bit': 'the PE bit of CR0',
  'cr3-load': 'the load of CR3',
  'cs-d-bit': 'the D bit of CS',
  descriptor: 'the descriptor',
  'earlier-loads': 'the loads before it',
  'earlier-tss-fields': 'the fields before it in the TSS',
  entry: 'the entry',
  'entry-stride': 'the step between entries',
  'fill-count': 'the count of the loop that filled the table',
  'first-entry': 'the first entry',
  'first-entry-address': 'the address of the first entry',
  'first-gdt-entry': 'the first entry of the GDT',
  'first-sector': 'the first sector',
  frame: 'the frame',
  'gate-address': 'the address in the gate',
  'gate-count': 'the count in the gate',
  'gate-type': 'the type of the gate',
  handler: 'the handler',
  'handler-output': 'what the handler sends',
  'handler-store-address': 'the address that the handler writes',
  'handler-store-value': 'the value that the handler writes',
  'head-and-drive': 'the head and drive',
  instruction: 'the instruction',
  'int-operand': 'the operand of INT',
  'interrupt-flag': 'the interrupt flag',
  'last-filled-address': 'the place of the last entry that was filled',
  'last-filled-entry': 'the last entry that was filled',
  'last-filled-value': 'the value of the last entry that was filled',
  'last-jump': 'the way here',
  'last-stored-address': 'the place of the last entry that was stored',
  'limit-size': 'the size of the limit',
  'loaded-pointer': 'the pointer that is loaded',
  'loop-jump': 'the jump that ends it',
  'loop-set-up': 'the set-up of the loop',
  'loop-start': 'the start of the loop',
  'loop-test': 'the test that ends it',
  'nearby-shift': 'the shift beside it',
  'neighbour-address': 'the address of the value next to it',
  'neighbour-value': 'the value next to it',
  origin: 'the origin',
  'other-gate': 'the gate of another exception',
  packet: 'the packet',
  'paging-mode': 'the kind of paging in CR4',
  'pic-base': 'the first vector of the PIC',
  'pic-mask': 'the mask of the PIC',
  'pic-set-up': 'the set-up of the PIC',
  'place-filled-twice': 'a place that is filled twice',
  port: 'the port',
  preparation: 'the lines that prepare the value',
  read: 'the read',
  'rest-of-entry': 'the rest of the entry',
  'rest-of-gate': 'the rest of the gate',
  'round-end': 'the end of the round',
  'sector-count': 'the sector count',
  size: 'the size',
  'stack-pointer': 'the stack pointer',
  store: 'the store',
  'store-elsewhere': 'a store of that value to another place',
  'stray-store': 'a store that misses the entry',
  table: 'the table',
  'tested-address': 'the address of that data',
  'tested-data': 'the data that it tests',
  'tested-segment': 'the segment of that data',
  'tested-value': 'the value that it tests',
  'timer-set-up': 'the set-up of the timer',
  'tss-base': 'the base of the TSS',
  'tss-descriptor': 'the descriptor of the TSS',
  'tss-stack-pointer': 'the stack pointer in the TSS',
  'use-of-name': 'its name',
  'value-sent': 'the value sent',
  vector: 'the vector',
  'vm-flag': 'the VM flag',
  'written-address': 'the address that it wrote',
};

type LabelValue = string | number;

/** These labels take a number, or the name of a register, flag or table. */
const LABELS_WITH_VALUE = {
  name: (name) => `${name}`,
  'base-of': (register) => `the base of ${register}`,
  'limit-of': (register) => `the limit of ${register}`,
  'selector-in': (register) => `the selector in ${register}`,
  'table-in': (register) => `the table in ${register}`,
  'value-in': (register) => `the value in ${register}`,
  'table-length': (table) => `the length of the ${table}`,
  'page-entry': (level) => `the ${level}`,
  'code-page-entry': (level) => `the ${level} of this page`,
  'frame-slot': (number) => `slot ${number} of the frame`,
  'filled-entry': (index) => `the filled entry ${index}h`,
  'shifted-entry': (size) => `the place of this entry, after a line of ${size} bytes instead of 8,`,
} satisfies Record<string, (value: LabelValue) => string>;

export type LeadSubject =
  | keyof typeof LABELS
  | { id: keyof typeof LABELS_WITH_VALUE; value: LabelValue }
  | { id: 'operand'; operand: CheckOperand };

const BITS: CheckOperand['id'][] = ['p', 'ti', 'wp', 'page-present', 'page-user', 'page-writable'];
const HOLDERS: Record<string, string | undefined> = {
  idt: 'in the gate',
  tss: 'in the TSS',
  stack: 'on the stack',
  gdt: 'in the GDT',
  ldt: 'in the LDT',
};

function isWholeRegister({ source, id }: CheckOperand): boolean {
  return source.from === 'register' && source.register === id;
}

/** The segment register or the table that holds an operand, if its label names one. */
function holderOf({ source }: CheckOperand): string | undefined {
  if (source.from === 'cache') return source.register.endsWith('s') ? source.register : undefined;
  return source.from === 'memory' && source.holder in HOLDERS ? source.holder : undefined;
}

function operandLabel(operand: CheckOperand): string {
  const { source, id } = operand;
  const name = operandName(operand);
  if (isWholeRegister(operand)) return `the value ${operandValue(operand)} in ${name}`;
  const isBit = BITS.includes(id);
  const value =
    id === 'type' ? 'the type' : isBit ? `the ${name} bit` : `the ${describeOperand(operand)}`;
  const holder = holderOf(operand);
  if (!holder) return value;
  return source.from === 'cache'
    ? `${value} of ${holder.toUpperCase()}`
    : `${value} ${HOLDERS[holder]}`;
}

/** A noun phrase, such as "the GDT limit 0027". */
export function subjectLabel(subject: LeadSubject): string {
  if (typeof subject === 'string') return LABELS[subject];
  if (subject.id === 'operand') return operandLabel(subject.operand);
  return LABELS_WITH_VALUE[subject.id](subject.value);
}

/** A type or a bit is known by where it is, and any other operand by its value too. */
function keyOf(subject: LeadSubject): string {
  if (typeof subject === 'string') return subject;
  if (subject.id !== 'operand') return `${subject.id} ${subject.value}`;
  const { operand } = subject;
  const { id, parameter, value, shown = value, display, source } = operand;
  const holder = source.from === 'memory' ? source.holder : holderOf(operand);
  const number = id === 'type' || BITS.includes(id) ? [] : [shown, display];
  return JSON.stringify([id, parameter, holder, isWholeRegister(operand), ...number]);
}

export function sameSubject(a: LeadSubject, b: LeadSubject): boolean {
  return keyOf(a) === keyOf(b);
}
