import { describe, expect, test } from 'vitest';
import { assembleText } from '../../../src/lib/assembler/assemble';
import { formatDiagnostic } from '../../../src/lib/assembler/diagnostics';

const messages = (source: string, files: Record<string, string> = {}) =>
  assembleText(source, { dialect: 'nasm', readFile: (name) => files[name] }).diagnostics.map(
    formatDiagnostic,
  );

describe('one mistake gives one error, with its place, its cause and a fix', () => {
  test.each([
    ['mov cs, ax', '1:5', /CS cannot be loaded.*far jump/s],
    ['pop cs', '1:5', /far jump/],
    ['mov ds, 10h', '1:9', /DS cannot be loaded.*mov ds, ax/s],
    ['mov es, ds', '1:9', /ES cannot be loaded straight from DS/],
    ['or cr0, 1', '1:4', /mov eax, cr0/],
    ['mov ax, 0FFFOH', '1:9', /letter O.*0FFF0H/],
    ['mov ax, 1F', '1:9', /write 1Fh/],
    ['mov ax, FFh', '1:9', /write 0FFh/],
    ['mov ax, 0В800h', '1:9', /Cyrillic/],
    ['mov еах, 1', '1:5', /Cyrillic.*eax/],
    ['  mоv eax, 1', '1:3', /Cyrillic.*mov/],
    ['mvo ax, 1', '1:1', /mvo is not an instruction.*mov/s],
    ['here mvo ax, 1\njmp here', '1:6', /Did you mean mov/],
    ['Start: jmp start\njmp start', '1:12', /case differ.*Start/],
    ['a:\n.x: nop\nb: jmp .x', '3:8', /write a\.x/],
    ['mov [bx], 1', '1:5', /what size.*byte, word or dword/s],
    ['movzx eax, [bx]', '1:12', /byte or word/],
    ['mov ax, bl', '1:9', /16 bits and 8 bits.*movzx/s],
    ['mov [si], [di]', '1:11', /two memory operands/],
    ['mov ax, [cx]', '1:9', /not a possible 16-bit address/],
    ['mov ax, [eax+bx]', '1:9', /cannot mix/],
    ['mov ax, [eax*6]', '1:9', /not by 6/],
    ['mov ax, bx+1', '1:9', /square brackets/],
    ['push al', '1:6', /never single bytes/],
    ['out 60h, bl', '1:1', /AL, AX or EAX/],
    ['shl ax, bl', '1:9', /number or CL/],
    ['mul ax, bx', '1:1', /takes one operand/],
    ['gdtr: lgdt gdtr', '1:12', /square brackets/],
    ['mov ax bx', '1:8', /comma/],
    ['mov ax, word ptr [bx]', '1:14', /no ptr/],
    ['a: mov ax, offset a', '1:12', /no offset/],
    ['nop // note', '1:5', /semicolon/],
    ['db "open', '1:4', /closing quote/],
    ['str db "a"\nmov si, str', '1:1', /put a colon/],
    ['a: dw a >> 16', '1:9', /plain number.*label - \$\$/s],
    ['db 1/0', '1:5', /divides by zero/],
    ['a: nop\na: nop', '2:1', /already defined, at line 1/],
    ['a: times 200 nop\nloop a', '2:6', /202 bytes away/],
    ['times 520 nop\ntimes 510-($-$$) db 0\ndw 0xAA55', '2:1', /10 bytes too long/],
    ['org 1\norg 2', '2:1', /only one org/],
    ['align 3', '1:1', /power of two/],
    ['extern main\ncall main', '2:6', /no linker/],
    ['struc s\n.a db 0\nendstruc', '2:4', /resb/],
    ['db 1, 2\nsection a start=1\nnop', '2:1', /overlaps/],
    ['size equ 1 +\ndb size\ntimes size nop', '1:12', /line ends/],
    ['size equ missing\ndb size, 1/size', '1:10', /missing is not defined/],
    ['size = 4\ndb size', '1:6', /size equ/],
    ['%if later\njunk junk\n%else\njunk junk\n%endif\nlater equ 1', '1:5', /not defined before/],
    ['%if 1\nnop', '1:1', /no %endif/],
    ['call f\n%macro m 0\nf: ret', '2:1', /no %endmacro/],
    ['%macro m\nnop\n%endmacro\nm 1\nm 2', '1:8', /number of parameters/],
    ['%macro m 2\n%endmacro\nm 1', '3:1', /takes 2 arguments, but this call has 1/],
    ['%macro m 0\nagain: nop\n%endmacro\nm\nm', '5:1', /Write %% before/],
    ['%defin a 1', '1:1', /%define/],
    ['%include "gone.inc"\ncall print', '1:10', /no file named gone\.inc/],
    ['%error "too big"', '1:1', /too big/],
    ['bits 64\nmov rax, 1', '1:1', /64-bit code is not supported/],
    ['mov rax, 1', '1:5', /RAX is not supported/],
    ['sfence', '1:1', /sfence is not supported/],
    ['movaps xmm0, xmm1', '1:1', /movaps is not supported/],
    ['a: mov ax, seg a', '1:12', /flat binary/],
    ['main proc', '1:6', /TASM and MASM syntax/],
    ['nop\nformat binary\nuse16\nbuffer rb 4', '2:1', /FASM/],
    ['.code16\nmovw $1, %ax\n.word 0xaa55', '1:1', /GNU/],
  ])('%j', (source, place, words) => {
    expect(messages(source)).toEqual([expect.stringMatching(words)]);
    expect(messages(source)[0].split(': ')[0]).toBe(`main.asm:${place}`);
    expect(assembleText(source, { dialect: 'nasm' }).program).toBeUndefined();
  });
});

test('several mistakes are reported at once, in order, and a faulty line keeps its label', () => {
  const found = messages('jmp gone\nhere: mov ax,, 1\njmp here\nmov ax, bl');
  expect(found.map((message) => message.split(':')[1])).toEqual(['1', '2', '4']);
});

test('an error in a macro is blamed on the call, with the chain of bodies', () => {
  const macros = '%macro inner 1\nmov al, %1\n%endmacro\n%macro outer 0\nnop\ninner bx\n%endmacro';
  expect(
    messages('%include "m.inc"\n  outer', { 'm.inc': macros })[0].split('\n').slice(0, 3),
  ).toEqual([
    'main.asm:2:3: the operands differ in size: 8 bits and 16 bits',
    '  in macro outer, at m.inc:6',
    '  in macro inner, at m.inc:2',
  ]);
});

test.each([
  ['db 256', /does not fit in 8 bits/],
  ['rett', /taken as a label.*ret/s],
  ['lock nop', /#UD/],
  ['section .bss\ndb 1', /not stored/],
  ['%macro load 1\nmov %1, ax\n%endmacro\nload cs', /far jump/],
])('%j assembles with a warning', (source, words) => {
  const { program, diagnostics } = assembleText(source, { dialect: 'nasm' });
  expect(program).toBeDefined();
  expect(diagnostics.map(formatDiagnostic)).toEqual([expect.stringMatching(words)]);
});
