/** One example of each fast route, in the world of world.inc with paging on, ready to be taken. */
import assert from 'node:assert/strict';
import { prepare, type Ring } from '../in-ring';
import type { Comparison } from './comparison';
import { Trial } from './trial';

export interface Example {
  ring: Ring;
  /** The trial starts at `.go`, and `.on` is where a transfer lands. A `;` separates lines. */
  code: string;
  steps: number;
  /** The vectors that it raises, if it is meant to. */
  raises?: number[];
}

/** Gates lead to `.on`. Both stacks lie above 64 KB, where a 16-bit one goes astray. */
const BEFORE = `
        mov word [idt + VECTOR * 8], case.on
        mov word [idt + 3 * 8], case.on
        mov byte [IDT_ACCESS(3)], 0xEF
        mov word [LIMIT(GATE)], case.on
        mov byte [gdt + GATE + 4], 2
        mov word [idt + 4 * 8], case.on
        mov word [IDT_TARGET(4)], USER_CODE
PLAIN_GATE equ TASK_GATE                ; to ring 1, with no parameters
        mov word [LIMIT(PLAIN_GATE)], case.on
        mov dword [TARGET(PLAIN_GATE)], 0xEC000000 + RING1_CODE
        mov dword [tss + 4], 0x37108
        mov ax, LOCAL
        lldt ax
        call paging_on
        bts eax, 16                     ; WP
        mov cr0, eax
%macro SOIL 1                           ; so that a write of too few bytes shows
        mov edi, %1 - 0x140
        mov ecx, 0x50
        mov eax, 0xA5A5A5A5
        rep stosd
%endmacro
        SOIL STACK_TOP
        SOIL 0x26110
        SOIL 0x37108
        mov dword [DIRECTORY + 4], TABLE + 7
        mov edi, 0x5000
        mov eax, 0x01020304
.fill:  stosd
        add eax, 0x05070B0D
        cmp edi, 0x5400
        jb .fill
        or dword [start_flags], 0x3A93
        mov ax, USER_DATA
        mov ds, ax
        mov es, ax
        mov fs, ax
        mov gs, ax
        mov eax, 0x11223344
        mov ebx, 0x5100
        mov ecx, 5
        mov esi, 0x5200
        mov edi, 0x5318`;
const WORLD_SIZE = 0x90000;
/** What runs after the instruction under test. It shows the sizes of CS and SS, and the limit of CS. */
const LANDING = '.on: push 5; inc ebp';

const INSTRUCTIONS = [
  ...['mov eax, [ebx]', 'mov ah, [ebx]', 'mov [ebx], eax', 'mov [ebx], ah'],
  ...['add [ebx], eax', 'cmp [ebx], eax', 'sub eax, [ebx]', 'movzx eax, byte [ebx]'],
  ...['xchg [ebx], eax', 'push DWORD [ebx]', 'lodsD', 'stosD'],
  ...['push eax', 'pop eax', 'push ds'],
  ...['cmp eax, [ebx]', 'test [ebx], ah', 'mul ebx'],
].map((instruction) => `sub esp, 0x100; .go: ${instruction}; .on: inc ebp`);

const BRANCHES = [
  ...['jmp', 'jnz', 'jc', 'js', 'loop', 'call'].flatMap((branch) => [
    `stc; .go: ${branch} .on; nop; .on: inc ebp`,
    `jmp .go; .on: inc ebp; nop; .go: ${branch} .on`,
  ]),
  // The jump is taken in the same round of the loop as the comparison.
  'jmp .go; .on: inc ebp; .go: cmp eax, eax; jz .on',
  // With the other operand size, which decides where the target wraps.
  '.go: db 0x66; jmp short .on; nop; .on: inc ebp',
  'mov ecx, 1; .go: loop .go; .on: inc ebp',
  'push eax; push .on; .go: ret 4; nop; .on: inc ebp',
];

const BLOCKS = ['stosb', 'stosD', 'movsb', 'movsD'].map((name) => `.go: rep ${name}; .on: inc ebp`);

const in32Bits = (code: string) => code.replace(/\b(lods|stos|movs)D/, '$1d');
const in16Bits = (code: string) =>
  code
    .replace(/\be([a-d]x|[sb]p)\b/g, '$1')
    .replace('DWORD', 'word')
    .replace(/\b(lods|stos|movs)D/, '$1w');

const inBothSizes = (code: string, steps: number): Example[] => [
  { ring: 3, code: in32Bits(code), steps },
  { ring: 'v86', code: in16Bits(code), steps },
];

export const INSTRUCTION_EXAMPLES: Example[] = [
  ...[...INSTRUCTIONS, ...BRANCHES].flatMap((code) => inBothSizes(code, 2)),
  ...BLOCKS.flatMap((code) => inBothSizes(code, 6)),
  // The longest instruction that there can be.
  { ring: 3, code: '.go: times 9 db 0x3E; mov dword [ebx], 1; .on: inc ebp', steps: 2 },
  ...inBothSizes('push eax; mov ebp, esp; push eax; .go: leave; .on: inc ebp', 2),
  ...inBothSizes('push ds; .go: pop es; .on: inc ebp', 2),
];

const OUTER_STACK = 'push USER_DATA; push 0x35F00';
/** The descriptor of DATA lies across two of the 32-byte lines that memory guards. */
const MISALIGNED_GDT = `mov esi, gdt; mov edi, 0x4011C - DATA; mov [gdtr + 2], edi
                        mov ecx, PAST_GDT; rep movsb; lgdt [gdtr]`;
const PARAMETERS = 'push eax; push ebx';
/** For a transfer that should not need the old stack: it is in the TLB all the same. */
const USE_THE_STACK = 'mov [esp - 0x40], al';

/** An instruction goes first, so that the transfer is not the first step of a run. */
const transfer = (ring: Ring, setUp: string, instruction: string, first = 'nop'): Example => ({
  ring,
  code: `mov esp, 0x26110; ${setUp}; .go: ${first}; ${instruction}; ${LANDING}`,
  steps: 3,
});

export const TRANSFER_EXAMPLES: Example[] = [
  transfer(3, '', 'int VECTOR', USE_THE_STACK),
  transfer(0, '', 'int 3'),
  transfer(3, '', 'int 4'),
  transfer(3, PARAMETERS, 'call GATE:0'),
  transfer(3, '', 'call PLAIN_GATE:0', USE_THE_STACK),
  transfer(0, PARAMETERS, 'call GATE:0'),
  transfer(0, `${OUTER_STACK}; push 0x0242; push USER_CODE; push .on`, 'iretd'),
  transfer(0, 'push 0x0242; push CODE; push .on', 'iretd'),
  transfer(3, 'push 0x0242; push USER_CODE; push .on', 'iretd'),
  transfer(0, `${OUTER_STACK}; ${PARAMETERS}; push USER_CODE; push .on`, 'retf 8'),
  transfer(0, `${PARAMETERS}; push CODE; push .on`, 'retf 8'),
  transfer(0, 'mov word [ebx + 4], LOCAL_DATA', 'les eax, [ebx]; mov [es:ebx], ebx'),
  transfer(0, 'mov dx, LOCAL_DATA', 'mov es, dx; mov [es:ebx], ebx'),
  transfer(0, `${MISALIGNED_GDT}; push DATA`, 'pop fs; mov ebp, [fs:ebx]'),
];

export function trialOf(comparison: Comparison, { ring, code, steps, raises = [] }: Example) {
  const { cpu: program, symbol } = prepare(ring, code.replaceAll(';', '\n'), BEFORE);
  program.code.setBreakpoints([symbol('case.go')]);
  if (program.eip !== symbol('case.go')) program.run(1000);

  const { cpu } = comparison;
  cpu.memory.writeBytes(0, program.memory.bytes.subarray(0, WORLD_SIZE));
  comparison.compareAllMemory();
  cpu.restore(program.snapshot());
  const trial = new Trial(comparison, { steps }, `"${code}" in ring ${ring}`);
  assert.deepEqual(trial.usual.exceptions, raises, `The example "${code}" went wrong.`);
  return trial;
}
