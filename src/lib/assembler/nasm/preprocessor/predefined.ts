/** The macros that exist before the first line, and those that `%use` brings. */
import { outermost } from '../../diagnostics';
import { tokenizeNasm, type NasmToken } from '../lexer';
import type { Preprocessor } from './preprocessor';
import { numberTokens, stringToken } from './strings';

/** The date is fixed, so that a program always assembles to the same bytes. */
const CONSTANTS = Object.entries({
  NASM_MAJOR: '2',
  NASM_MINOR: '16',
  NASM_SUBMINOR: '1',
  NASM_PATCHLEVEL: '0',
  NASM_VERSION_ID: '02100100h',
  NASM_VER: '"2.16.01"',
  OUTPUT_FORMAT: 'bin',
  PASS: '2',
  SECT: '[section .text]',
  DATE: '"1970-01-01"',
  UTC_DATE: '"1970-01-01"',
  DATE_NUM: '19700101',
  UTC_DATE_NUM: '19700101',
  TIME: '"00:00:00"',
  UTC_TIME: '"00:00:00"',
  TIME_NUM: '000000',
  UTC_TIME_NUM: '000000',
  POSIX_TIME: '0',
}).map(([name, text]) => [name, tokenizeNasm(text)] as const);

export function predefine(preprocessor: Preprocessor): void {
  const { macros, host } = preprocessor;
  const computed = Object.entries<(at: NasmToken) => NasmToken[]>({
    FILE: (at) => [stringToken(outermost(preprocessor.origin).file, at)],
    LINE: (at) => numberTokens(outermost(preprocessor.origin).line, at),
    BITS: (at) => numberTokens(host.bits, at),
    PTR: () => tokenizeNasm(host.bits === 16 ? 'word' : 'dword'),
  });
  for (const [name, body] of [...CONSTANTS, ...computed]) {
    macros.define({ name: `__?${name}?__`, body });
    macros.define({ name: `__${name}__`, body: [], aliasOf: `__?${name}?__` });
  }
}

const wrappers = (directive: string, names: string): string[] =>
  names.split(' ').map((name) => `${directive} ${name}(x) __?${name}?__(x)`);

const NUMBERED_REGISTERS = ['ax', 'cx', 'dx', 'bx', 'sp', 'bp', 'si', 'di'].flatMap((name, n) => [
  `%idefine r${n}d e${name}`,
  `%idefine r${n}w ${name}`,
  ...(n < 4
    ? [`%idefine r${n}b ${name[0]}l`, `%idefine r${n}l ${name[0]}l`, `%idefine r${n}h ${name[0]}h`]
    : []),
]);

/** Each package's lines. */
export const PACKAGES: ReadonlyMap<string, string[]> = new Map(
  Object.entries({
    altreg: NUMBERED_REGISTERS,
    smartalign: [],
    fp: [
      ...Object.entries({ Inf: 'Infinity', NaN: 'QNaN', QNaN: 'QNaN', SNaN: 'SNaN' }).map(
        ([name, value]) => `%define ${name} __?${value}?__`,
      ),
      ...wrappers(
        '%define',
        'float8 float16 bfloat16 float32 float64 float80m float80e float128l float128h',
      ),
    ],
    ifunc: [
      ...wrappers('%idefine', 'ilog2e ilog2w ilog2f ilog2c'),
      '%idefine ilog2(x) __?ilog2e?__(x)',
      '%idefine ilog2fw(x) __?ilog2w?__(x)',
      '%idefine ilog2cw(x) __?ilog2c?__(x)',
    ],
  }),
);
