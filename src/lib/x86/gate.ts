import { accessFields, systemTypeField } from './descriptor';
import { bitsOf, bytesAt, field, type Format } from './field';

/** A mask over the high doubleword of a call gate. */
export const GATE_PARAMETER_COUNT = 0x1f;

export const gateSelectorOf = (low: number): number => low >>> 16;

/** A 16-bit gate uses only the low half of its offset. */
export function gateOffsetOf(low: number, high: number, is32Bit: boolean): number {
  return is32Bit ? ((low & 0xffff) | (high & 0xffff_0000)) >>> 0 : low & 0xffff;
}

const offsetField = field(
  'offset',
  'offset',
  [bytesAt(0, 2), bytesAt(6, 2)],
  'The entry point within the code segment. A 16-bit gate uses only the low half.',
);
const selectorField = field(
  'selector',
  'selector',
  bytesAt(2, 2),
  'The code segment to enter. Its RPL is ignored.',
);

export const callGateFormat: Format = {
  id: 'call-gate',
  title: 'Call gate',
  bits: 64,
  sdm: 'vol. 3, 5.8.3',
  sentence: 'A fixed entry point through which a far CALL may reach more privileged code.',
  fields: [
    offsetField,
    selectorField,
    field(
      'count',
      'count',
      bitsOf(GATE_PARAMETER_COUNT, 1),
      'How many parameters a stack switch copies: words for a 16-bit gate, doublewords for a 32-bit one.',
    ),
    systemTypeField,
    ...accessFields,
  ],
};

export const interruptGateFormat: Format = {
  id: 'interrupt-gate',
  title: 'Interrupt or trap gate',
  bits: 64,
  sdm: 'vol. 3, 6.11',
  sentence:
    'An IDT entry that names a handler. An interrupt gate clears IF; a trap gate leaves it.',
  fields: [offsetField, selectorField, systemTypeField, ...accessFields],
};

export const taskGateFormat: Format = {
  id: 'task-gate',
  title: 'Task gate',
  bits: 64,
  sdm: 'vol. 3, 7.2.5',
  sentence:
    'Lets a jump, call or interrupt switch to a task whose TSS descriptor it could not use.',
  fields: [
    field('selector', 'TSS selector', bytesAt(2, 2), 'The TSS descriptor of the task, in the GDT.'),
    systemTypeField,
    ...accessFields,
  ],
};
