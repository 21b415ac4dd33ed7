import { field, type Format } from './field';

const SELECTOR_RPL = 0x0003;
export const SELECTOR_TI = 0x0004;
/** The index in place, which is also the descriptor's offset in its table. */
export const SELECTOR_INDEX = 0xfff8;
export const SELECTOR_WITHOUT_RPL = 0xfffc;

export const rplOf = (selector: number): number => selector & SELECTOR_RPL;
export const indexOf = (selector: number): number => (selector & SELECTOR_INDEX) >> 3;
export const usesLdt = (selector: number): boolean => (selector & SELECTOR_TI) !== 0;
/** Entry 0 of the GDT, with any RPL. Entry 0 of an LDT is an ordinary entry. */
export const isNullSelector = (selector: number): boolean =>
  (selector & SELECTOR_WITHOUT_RPL) === 0;

export const selectorFormat: Format = {
  id: 'selector',
  title: 'Segment selector',
  bits: 16,
  sdm: 'vol. 3, 3.4.2',
  sentence: 'In protected mode a segment register holds a selector, which names one descriptor.',
  fields: [
    field(
      'rpl',
      'RPL',
      SELECTOR_RPL,
      'The requested privilege level: a number above the CPL weakens the request, and none strengthens it.',
    ),
    field('ti', 'TI', SELECTOR_TI, 'Chooses the table that holds the descriptor.', ['GDT', 'LDT']),
    field(
      'index',
      'index',
      SELECTOR_INDEX,
      'The number of the descriptor, which lies index × 8 bytes into the table.',
    ),
  ],
};
