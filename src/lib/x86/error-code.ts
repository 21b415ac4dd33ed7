import { field, type Format } from './field';
import { SELECTOR_INDEX, SELECTOR_TI } from './selector';

export const ERROR_EXT = 0x1;
export const ERROR_IDT = 0x2;

export const PAGE_FAULT_PRESENT = 0x1;
export const PAGE_FAULT_WRITE = 0x2;
export const PAGE_FAULT_USER = 0x4;
export const PAGE_FAULT_RESERVED = 0x8;

export const errorCodeFormat: Format = {
  id: 'error-code',
  title: 'Selector error code',
  bits: 16,
  sdm: 'vol. 3, 6.13',
  sentence: '#TS, #NP, #SS and #GP push this to name the descriptor at fault, or zero if none is.',
  fields: [
    field(
      'ext',
      'EXT',
      ERROR_EXT,
      'The fault came while delivering a hardware interrupt or an earlier exception.',
      ['the program', 'an external event'],
    ),
    field('idt', 'IDT', ERROR_IDT, 'The index is a vector in the IDT.', ['GDT or LDT', 'IDT']),
    field('ti', 'TI', SELECTOR_TI, 'Chooses the table when the IDT bit is clear.', ['GDT', 'LDT']),
    field('index', 'index', SELECTOR_INDEX, 'The number of the descriptor or gate.'),
  ],
};

export const pageFaultErrorCodeFormat: Format = {
  id: 'page-fault-error-code',
  title: 'Page-fault error code',
  bits: 32,
  sdm: 'vol. 3, 4.7',
  sentence: '#PF pushes this to describe the access that failed. CR2 holds its address.',
  fields: [
    field('p', 'P', PAGE_FAULT_PRESENT, 'Whether the page was missing, or there and forbidden.', [
      'not present',
      'protection violation',
    ]),
    field('wr', 'W/R', PAGE_FAULT_WRITE, 'What the access tried to do.', ['read', 'write']),
    field(
      'us',
      'U/S',
      PAGE_FAULT_USER,
      'Who made the access: ring 3, or rings 0-2 and the processor itself.',
      ['supervisor', 'user'],
    ),
    field('rsvd', 'RSVD', PAGE_FAULT_RESERVED, 'An entry had a reserved bit set.'),
  ],
};
