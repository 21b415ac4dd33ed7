import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { randomEdits } from './random-edits';

/** Enough work for a checkpoint to follow it. */
const FILLER = '%rep 40\n%assign idle 1\n%endrep';

/** At each `...` some state of the reading is still open, and a later line changes it. */
const NASM = `org 0x7C00
%include "early.inc"
%assign count 0
%macro put 1
%%here: dw %1, %%here, count, __?LINE?__
%assign count count + 1
%endmacro
start: jmp last
add bx, LATE
.local: put 1
%push outer
...
%$inner: jz .local
%repl renamed
%pop renamed
%ifdef EARLY
...
%undef EARLY
%else
db 2
%endif
struc pair
.low resw 1
%rep 30
resb 1
%endrep
.high resw 1
endstruc
istruc pair
at pair.low, dw 5
...
iend
%if $ - start > 200
put 7
%endif
section data align=4
...
dd 1.5
float up
dd 1.1
%unmacro put 1
%idefine put dw
align 16
section .text
bits 32
...
%include "late.inc"
%require "early.inc"
PUT 3
incbin "data.bin"
...
last: mov eax, section.data.start
LATE equ 100
section .bss
resb 10`.replaceAll('...', FILLER);

const TASM = `.model small
.386
include early.inc
.data
table pair 2 dup (<1, SIZE_OF>)
.code
start: mov ax, @data
mov ds, ax
mov bx, SIZE_OF
jz last
store 3
.radix 16
mov ax, 10
.radix 10
mov ax, 10
count = 1
add cx, count
count = 200
add cx, count
shl ax, 4
.8086
shl ax, 4
last: mov ax, 4c00h
int 21h
end start`;

const TASM_INCLUDE = `SIZE_OF equ 4
pair struc
first db 0
second dw 7
pair ends
store macro value
local again
again: mov table.second, value
loop again
endm`;

const inMemory = (files) => ({ main: 'main.asm', readFile: (name) => files[name] });
const onDisk = (main) => ({
  main,
  includeDirs: ['content/include'],
  readFile: (name) => (existsSync(name) ? readFileSync(name) : undefined),
});

test.each([
  [
    'NASM with every kind of state',
    inMemory({
      'main.asm': NASM,
      'early.inc': '%define EARLY 1\nmov ax, 2\nBASE equ 5',
      'late.inc': 'mov bx, BASE\njmp start',
      'data.bin': Uint8Array.of(1, 2),
    }),
    100,
  ],
  ['TASM with an include', inMemory({ 'main.asm': TASM, 'early.inc': TASM_INCLUDE }), 40],
  ['a NASM lesson', onDisk('content/course/03-privilege/03-call-gates/gate.asm'), 8],
  ['a TASM lab', onDisk('content/labs/02-divide-error/solution.asm'), 8],
])('random edits give what a fresh assembly gives: %s', (_, options, count) => {
  let assembled = 0;
  for (const { edit, fresh, reassembled } of randomEdits(options, count)) {
    const [actual, expected] = [reassembled, fresh].map((each) => JSON.stringify(each));
    if (actual !== expected) expect(reassembled, JSON.stringify(edit)).toEqual(fresh);
    if (fresh) assembled++;
  }
  expect(assembled).toBeGreaterThan(count / 3);
});
