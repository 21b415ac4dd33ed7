const FOR_EVER = 'n = n + 1';
const doubling = [...'abdefghij'].map(
  (name, at, names) => `${name} equ <${`${names[at + 1] ?? 1} `.repeat(8)}>`,
);

/** Lines that go past a limit inside a segment, with words of the refusal. */
export const RUNAWAYS: [source: string, words: string][] = [
  ['m macro | m | endm | m', 'levels of macros'],
  ['include main.asm', 'levels of included files'],
  ['rept 1000000 | endm', 'repetitions'],
  ['while 1 | endm', 'repetitions'],
  ['rept 9999 | rept 9999 | nop | endm | endm', 'lines after macros'],
  ['m macro | :l | goto l | endm | m', 'lines after macros'],
  ['m macro a | m a&a | endm | m xx', 'characters in one line'],
  ['db 60000 dup (60000 dup (1))', 'bytes of output'],
  ['dw 70000 dup (c)', 'segment addresses'],
  [`db ${'('.repeat(5000)}1`, 'levels of nesting'],
  ['rept 50000 | .if ax==1 | endm', 'levels of nesting'],
  [FOR_EVER, 'limit of 50 passes'],
  ['a: db b-a+1 dup (0) | b:', 'limit of 50 passes'],
  [`${'nop | '.repeat(300_000)}nop`, 'lines after macros'],
];

/** These use up all the work that is allowed, so only the benchmark runs them all. */
export const SLOW_RUNAWAYS = [
  'rept 99999 | mov ax,[bx+2] | endm',
  'rept 99999 | mov al,bx | endm',
  'rept 99999 | mov ax,missing | endm',
  'rept 99999 | junk | endm',
  'rept 99999 | inc [bx] | endm',
  'rept 60000 | .if ax==1 | .endif | endm',
  'rept 60000 | l: jmp l | endm',
  's struc | x dw 1 | y dw 2 | ends | rept 99999 | s <1,2> | endm',
  'm macro a | local l | l: dw a | endm | rept 40000 | m 1 | endm',
  'db 30000000 dup (1)',
  `${doubling.join(' | ')} | db a`,
  `${'nop | '.repeat(190_000)}nop`,
  `${'mov ax,[bx+2] | '.repeat(190_000)}nop`,
].map((source) => `${source} | ${FOR_EVER}`);
