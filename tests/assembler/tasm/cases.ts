import { inSegment } from './programs';

/** What it shows, the program, and its image, worked out by hand from the SDM's opcode tables. */
export type Case = [title: string, program: string, image: string];

const within = (cases: Case[], processor?: string): Case[] =>
  cases.map(([title, source, image]) => [title, inSegment(source, processor), image]);

const POINT = "point struc | x dw 1 | y db 'ab' | z dd ? | point ends";
const ideal = (source: string) => `ideal | p386 | model use16 small | ${source} | end`;

// prettier-ignore
export const EXPRESSIONS = within([
  ['numbers in every radix', 'db 10, 10h, 10b, 10o, 10q, 10d, 0FFh', '0a 10 02 08 08 0a ff'],
  ['RADIX 16, where b and d are still suffixes', '.radix 16 | db 10, 0ea, 11b, 10d, 1ch', '10 ea 03 0a 1c'],
  ['precedence', 'db 2+3*4, (2+3)*4, 1 or 2 and 0, 1 shl 2+1, not 0 and 7, -7/2, 7 mod 4', '0e 14 01 05 07 fd 03'],
  ['a comparison is -1 or 0', 'db 1 eq 1, 1 ne 1, 1 lt 2, 2 le 1, 2 gt 1, 1 ge 2', 'ff 00 ff 00 ff 00'],
  ['HIGH, LOW and 32-bit shifts', 'db high 1234h, low 1234h | dd 1 shl 31 | dw 0B8000h shr 16', '12 34 00000080 0b00'],
  ['characters as numbers', "dw 'ab' | dd 'abc' | db 'it''s', 'a'+1", '6261 63626100 69742773 62'],
  ['LENGTH, SIZE and TYPE see the first DUP', 'v dw 2 dup (7), 9 | db length v, size v, type v', '070007000900 02 04 02'],
  ['a difference of labels, before they are defined', 'dw (b-a)*2 | a db 1,2,3 | b label byte', '0600 010203'],
  ['EQU of an expression is a number', 'n equ m+1 | m equ 2 | db n*2', '06'],
  ['= may change', 'n = 1 | db n | n = n+1 | db n', '01 02'],
  ['EQU of anything else is text', 'p equ <byte ptr> | arg1 equ [bp+4] | r equ cl | mov r, p arg1', '8a4e04'],
  ['THIS', 'w equ this word | db 1, 2 | inc w', '0102 ff060000'],
  ['names ignore case', 'Value db 1 | mov AL, VALUE', '01 a00000'],
]);

// prettier-ignore
export const DATA = within([
  ['nested DUP', 'db 2 dup (1, 2 dup (0)), 3', '010000 010000 03'],
  ['wide numbers and packed decimal', 'df 123456789Ah | dq -2 | dt 123', '9a7856341200 feffffffffffffff 23010000000000000000'],
  ['real numbers with no whole part or no point', 'dd .5, -2e3', '0000003f 0000fac4'],
  ['real numbers', 'dd 1.5, -2.0 | dq 1.0', '0000c03f 000000c0 000000000000f03f'],
  ['an address is an offset in DW and a far pointer in DD', 'db 0 | v dw v | dd v | dd offset v', '00 0100 01000000 01000000'],
  ['a structure keeps the defaults that are left out', `${POINT} | point <,'c',n> | n = 5`, '0100 6320 05000000'],
  ['an array of structures', 'pair struc | a db 1 | b db 2 | ends | pair 2 dup (<,3>)', '0103 0103'],
  ['fields by name', `${POINT} | point {z=9}`, '0100 6162 09000000'],
  ['a structure within a structure', 'in1 struc | a db 1 | b db 2 | ends | out1 struc | p in1 <> | q db 3 | ends | v out1 <<,7>> | mov al, v.p.b', '010703 a00100'],
  ['a union is as large as its largest field', 'u union | b db 5 | d dd ? | ends | u <> | db size u', '05000000 04'],
  ['a record', 'r record hi:3=1, mid:4, lo:1 | r <,2,1> | db mask mid, width mid, mid | mov al, r <0,1,0>', '25 1e 04 01 b002'],
  ['ENUM', 'e enum red, green=5, blue | db red, blue', '00 06'],
  ['ORG forwards and back', 'db 1, 2 | org 4 | db 3 | org 1 | db 9 | org 5', '01 09 0000 03'],
  ['EVEN and ALIGN fill code with harmless instructions', 'cli | even | cli | align 8 | sti', 'fa 90 fa 87db87db90 fb'],
  ['a continued line', 'db 1, \\ ; more | 2', '01 02'],
  ['a COMMENT block', 'comment * db 1 | db 2 * | db 3', '03'],
]);

// prettier-ignore
export const OPERANDS = within([
  ['arithmetic before a bracket is done before the register is added', 'mov al, -1[di] | mov al, 4-2[bx] | mov al, 2*3[bx+1] | mov al, es:-2[bx][si]', '8a45ff 8a4702 8a4707 268a40fe'],
  ['a register destination goes in the reg field', 'mov ax, bx | add ax, 1 | add bx, 1', '8bc3 050100 83c301'],
  ['a variable is memory, with its own size', 'v dw 0 | mov ax, v | mov v, 1 | mov byte ptr v+1, 2 | mov ax, offset v', '0000 a10000 c70600000100 c606010002 b80000'],
  ['ways to index', 'v db 0 | mov al, v[bx][si] | mov al, [bx]+2 | mov al, 2[bx+di] | mov al, v+si | mov al, [ebx+ecx*4]', '00 8a800000 8a4702 8a4102 8a840000 678a048b'],
  ['a field gives the size', `${POINT} | mov [bx].x, 1 | mov [bx+y], 1 | inc (point ptr [si]).z`, 'c7070100 c6470201 66ff4404'],
  ['a number in brackets needs a segment register', 'mov ax, es:[67h] | mov ax, ds:[5] | mov ax, [5]', '26a16700 a10500 b80500'],
  ['an override is written only where it changes the segment', 'v db 0 | mov al, ds:[bx] | mov al, ds:[bp] | mov al, v[bp]', '00 8a07 3e8a4600 3e8a860000'],
  ['an OFFSET in brackets is not checked against ASSUME, and PTR makes it memory', 'v db 0 | inc byte ptr [offset v] | assume ds:nothing | mov al, [bx+offset v] | mov al, bx[2]', '00 fe060000 8a870000 8a4702'],
  ['ASSUME chooses the override', 'assume ds:nothing | v db 0 | mov al, v', '00 2ea00000'],
  ['LEA of a plain address is a MOV', 'v db 0 | lea si, v | lea si, v[bx]', '00 be0000 8db70000'],
  ['PUSH and POP take lists', 'push ax bx ds | pop ds bx ax', '50 53 1e 1f 5b 58'],
  ['the size of a pushed number', 'push 5 | push 12345h | push large 5', '6a05 666845230100 666a05'],
  ['LGDT takes any six or eight bytes', 'a df 0 | lgdt a | lidt qword ptr a | lgdt large [fword ptr bx]', '000000000000 0f01160000 0f011e0000 660f0117'],
  ['string instructions with operands', 'lods byte ptr cs:[si] | rep movs dword ptr es:[edi], [esi] | rep stosb | segcs lodsb', '2eac f36667a5 f3aa 2eac'],
  ['INT 3 has its own opcode', 'int 3 | int 21h', 'cc cd21'],
  ['x87 registers', 'fadd st, st(2) | fxch st(3) | fld dword ptr [bx]', 'd8c2 d9cb d907'],
  ['reserved words as names', 'd struc | type db 1 | ends | str db 2 | pause: mov al, str | mov al, [bx].type | jmp pause', '02 a00000 8a07 ebf9'],
  ['in a 32-bit segment', 'c ends | w segment | assume cs:w | push ax | mov eax, [ebx] | iret | pushf | w ends | c segment', '6650 8b03 cf 9c'],
]);

// prettier-ignore
export const JUMPS: Case[] = [
  ...within([
    ['a jump is short where it reaches', 'jmp a | jz a | a: jmp $+2', 'eb02 7400 eb00'],
    ['and near where it does not', 'jz a | jmp a | org 200h | a: nop', `0f84fc01 e9f901 ${'00'.repeat(0x1f9)} 90`],
    ['through memory', 'jmp word ptr [bx] | jmp dword ptr [bx] | call fword ptr [bx]', 'ff27 ff2f 66ff1f'],
    ['a far procedure in this segment is called without its segment', 'p proc far | ret | p endp | call p', 'cb 0e e8fbff'],
    ['@@ labels are local', 'locals | a: | @@x: jmp @@x | b: | @@x: jmp @@x', 'ebfe ebfe'],
    ['JUMPS lengthens LOOP', 'jumps | loop a | org 100h | a: nop', `e202 eb03 e9f900 ${'00'.repeat(0xf9)} 90`],
  ]),
  ...within([
    ['before the 386 a long conditional jump goes around a JMP', 'jumps | jz a | org 100h | a: nop', `7503 e9fb00 ${'00'.repeat(0xfb)} 90`],
    ['the 8086 shifts one place at a time', 'shl ax, 2', 'd1e0 d1e0'],
  ], '.8086'),
];

// prettier-ignore
export const PROCEDURES: Case[] = [
  ['C arguments, locals and USES', '.model small, c | .code | p proc uses si, a:word, b:byte | local n:word | mov ax, a | mov al, b | mov n, ax | ret | p endp | end', '55 8bec 83ec02 56 8b4604 8a4606 8946fe 5e 8be5 5d c3'],
  ['Pascal arguments, removed by a far return', '.model large, pascal | .186 | .code | p proc | arg a:word, b:word | mov ax, a | ret | p endp | end', 'c8000000 8b4608 c9 ca0400'],
  ['with no language the frame is left to the program', '.model small | .code | p proc | arg a:word = n | push bp | mov ax, a | pop bp | ret n | p endp | end', '55 8b4604 5d c20200'],
  ['CALL pushes its arguments', '.model small | .186 | .code | p: call p c, ax, 5 | call p pascal, ax, bx | end', '6a05 50 e8faff 83c404 50 53 e8f2ff'],
  ['offsets in simplified segments count from DGROUP', '.model small | .code | mov ax, offset b | .data | a db 1 | .const | b db 2 | end', 'b80600 00 01 00 02'],
  ['a group gives its segments one frame', 'g group a, b | a segment | db 1 | a ends | b segment | assume ds:g | v db 2 | mov al, v | dw offset g:v | b ends | end', `01 ${'00'.repeat(15)} 02 a01000 1000`],
  ['SEGMENT AT names memory and takes no room', 'bios segment at 40h | org 6Ch | ticks dw ? | bios ends | c segment | assume es:bios | mov ax, bios | mov ax, ticks | c ends | end', 'b84000 26a16c00'],
  ['segments of a class go together', "a segment byte 'x' | db 1 | a ends | b segment byte 'y' | db 2 | b ends | d segment byte 'x' | db 3 | d ends | a segment | db 4 | a ends | end", '01 04 03 02'],
  ["the program's macros do not reach into what the assembler writes", 'para equ 1 | .model small, c | .stack | pop macro r | endm | .code | p proc uses ax | ret | p endp | end', '50 58 c3'],
  ['IDEAL mode', ideal('struc pair | a db ? | b dw ? | ends | codeseg | proc p | mov ax, [5] | mov [word es:di], 1 | mov ax, [(pair bx).b] | mov al, [byte high v] | ret | endp | label v word'), 'a10500 26c7050100 8b4701 2ea01100 c3'],
  ['IDEAL mode keeps EQU as text, and measures a string', ideal("dataseg | n equ 1+2 | s db 'abc', 0 | db n*2, size s"), '61626300 05 03'],
];

// prettier-ignore
export const MACROS = within([
  ['arguments, blank and in angle brackets', 'm macro a, b, d | db a b d | endm | m <1,2>,, <,3>', '01 02 03'],
  ['spaces also separate arguments', 'm macro a, b | db a, b | endm | m 1 2', '01 02'],
  ['LOCAL makes a new label each time', 'm macro | local l | l: jmp l | endm | m | m', 'ebfe ebfe'],
  ['& joins, and reaches into strings', "m macro n | v&n db '&n n' | endm | m 7 | mov al, v7", '37206e a00000'],
  ['% passes a value', "m macro n | db '&n' | endm | k = 6 | m %k*2", '3132'],
  ['! takes a character as it is', "m macro t | db '&t' | endm | m <a!>b>", '613e62'],
  ['REPT with a counter', 'n = 0 | rept 3 | db n | n = n+2 | endm', '00 02 04'],
  ['IRP and IRPC', "irp r, <ax, bx> | push r | endm | irpc h, 12 | db '&h', h&0h | endm", '50 53 3110 3220'],
  ['WHILE', 'n = 1 | while n lt 9 | db n | n = n*3 | endm', '01 03'],
  ['EXITM leaves from inside an IF', 'm macro n | if n eq 0 | exitm | endif | db n | m %n-1 | endm | m 2', '02 01'],
  ['a macro that defines a macro', 'maker macro nm, v | nm macro | db v | endm | endm | maker seven, 7 | seven', '07'],
  ['&& waits for the inner block', 'm macro p | irp n, <1, 2> | p&&n db n | endm | endm | m v | mov al, v2', '01 02 a00100'],
  ['a parameter and a procedure named like keywords', 'far16 macro Selector, Offset | db 0EAh | dw Offset, Selector | endm | Virtual proc | far16 <SEG Virtual>, <OFFSET Table> | Virtual endp | Table db 1', 'ea05000000 01'],
  ['a label before a call', 'm macro | nop | endm | a: m | jmp a', '90 ebfd'],
  ['conditionals', 'a = 1 | if a eq 2 | db 1 | elseif a | db 2 | else | db 3 | endif | ifdef b | if junk | endif | else | db 4 | endif', '02 04'],
  ['tests on text', 'm macro a, b | ifb <b> | db 1 | endif | ifidni <a>, <AX> | db 2 | endif | ifdif <a>, <AX> | db 3 | endif | endm | m ax', '01 02 03'],
  ['string directives', 't catstr <1>, <23> | u substr t, 2, 1 | n sizestr t | p instr t, <3> | db t, u, n, p', '7b 02 03 03'],
  ['GOTO', 'm macro | n = 0 | :again | db n | n = n+1 | if n lt 2 | goto again | endif | endm | m', '00 01'],
]);

// prettier-ignore
export const MASM_6: Case[] = [
  ...within([
    ['types as directives, LENGTHOF and SIZEOF', 'v word 1, 2 | byte lengthof v, sizeof v', '0100 0200 02 04'],
    ['one field name in two structures', 'a struct | f db 1 | a ends | b struct | g db 2 | f dw 3 | b ends | v b <> | mov ax, v.f | mov al, [bx].a.f', '020300 a10100 8a07'],
    ['ASSUME gives a register a type', 'a struct | f db 1 | a ends | b struct | g db 2 | f dw 3 | b ends | assume bx:ptr b | inc [bx].f', 'ff4701'],
    ['labels belong to their procedure', 'p proc | l: jmp l | p endp | q proc | jmp l | l: ret | q endp', 'ebfe eb00 c3'],
    ['@F and @B', '@@: jmp @f | jmp @b | @@: nop', 'eb02 ebfc 90'],
    ['USES needs no language, and IRET restores too', 'p proc uses ax bx | iret | p endp', '50 53 5b 58 cf'],
    ['JMP FAR PTR reloads CS', 'jmp far ptr a | a: nop', 'ea05000000 90'],
    ['an argument may hold spaces', 'm macro a, b | mov ax, a | endm | v: m offset v + 2', 'b80200'],
    ['default and variable arguments', 'm macro a:=<5>, r:vararg | for x, <r> | db a+x | endm | endm | m , 1, 2', '06 07'],
    ['a final comma continues the line', 'db 1, | 2', '01 02'],
    ['.IF', '.if bx == 1 && !carry? | nop | .else | cli | .endif', '83fb01 7505 7203 90 eb01 fa'],
    ['.WHILE with .BREAK', '.while sword ptr bx < 5 || zero? | .break .if cl & 1 | .endw', 'eb05 f6c101 7507 83fb05 7cf6 74f4'],
    ['OPTION', 'option proc:private, segment:use16 | d segment | mov ax, bx | d ends', '8bc3'],
    ['a sized string instruction with operands', 'lodsb es:[si] | rep stosd [edi]', '26ac f36667ab'],
    ['nameless inner structures', 'a struct | f db 1 | a ends | b struct | db 2 | a <> | union | g db ? | h dw ? | ends | b ends | db b.f, b.h, sizeof b', '01 02 04'],
    ['.REPEAT', '.repeat | nop | .untilcxz', '90 e2fd'],
  ]),
  ['INVOKE', '.model small, stdcall | .186 | .code | p proto :word, :dword | invoke p, ax, 10002h | p proc a:word, b:dword | ret | p endp | end', '6a01 6a02 50 e80000 c8000000 c9 c20600'],
  ['.386 after .MODEL leaves the first segment 16-bit', '.model small | .386 | c segment | s: mov ax, bx | c ends | end s', '8bc3'],
];
