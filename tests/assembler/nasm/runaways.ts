import { ASSEMBLY_LIMITS, type LimitName } from '../../../src/lib/assembler/limits';

const chain = (count: number, link: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => link(n)).join('\n');

/** Sources that go past a limit, with the limits that may stop them. */
export const RUNAWAYS: [name: string, source: string, limits: LimitName[]][] = [
  ['a huge file', ' '.repeat(ASSEMBLY_LIMITS.sourceBytes.most + 1), ['sourceBytes']],
  ['a huge line', `db ${'1,'.repeat(60_000)}1`, ['lineLength']],
  ['a file of short lines', 'nop\n'.repeat(900_000), ['expandedLines', 'work']],
  ['a file that includes itself', '%include "main.asm"', ['includeDepth']],
  ['a macro that calls itself', '%rmacro m 0\nm\n%endmacro\nm', ['macroDepth']],
  ['deep parentheses', `db ${'('.repeat(5000)}1`, ['nesting']],
  ['a long sum', `db ${'1+'.repeat(5000)}1`, ['expressionTerms']],
  ['many sections', chain(600, (n) => `section s${n}`), ['sections']],
  ['a huge repeat', '%rep 1000000000\nnop\n%endrep', ['repeatCount']],
  [
    'nested repeats',
    '%rep 90000\n%rep 90000\nmov ax, [bx+$]\n%endrep\n%endrep',
    ['expandedLines', 'work'],
  ],
  ['a repeat that never exits', '%rep 1<<60\n%if 0\n%exitrep\n%endif\n%endrep', ['expandedLines']],
  [
    'definitions that double',
    `${chain(40, (n) => `%define a${n} a${n + 1} a${n + 1}`)}\na0`,
    ['expandedTokens', 'work'],
  ],
  ['a string that doubles', '%define s "a"\n%rep 99\n%strcat s s s\n%endrep', ['lineLength']],
  ['a long string, repeated', `%rep 90000\ndb "${'a'.repeat(90_000)}"\n%endrep`, ['work']],
  ['extreme floats, repeated', '%rep 90000\ndt 1e-4900, 1e4900\n%endrep', ['work']],
  ['a huge times', 'times 1<<40 db 0', ['outputBytes']],
  ['a huge gap', 'nop\nsection a start=0xF0000000\nnop', ['outputBytes']],
  ['millions of jumps', 'times 9000000 call $', ['work']],
  ['a value that never settles', 'a equ b+1\nb equ a+1', ['passes']],
  [
    'a long source that never settles',
    `a equ b+1\nb equ a+1\n${'add eax, a\n'.repeat(5000)}`,
    ['work'],
  ],
];
