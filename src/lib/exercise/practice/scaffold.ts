/** The program around every problem: flat segments and a stack for each ring, and a catch-all IDT. */
import { descriptorFormat } from '../../x86/descriptor';
import { writeField, type Format } from '../../x86/field';
import { hex } from '../../x86/hex';

/** The selector of a problem's first descriptor. */
export const FIRST_SELECTOR = 0x50;
const IDT = 0x1000;
const TSS = 0x2000;
export const IO_BITMAP = TSS + 0x68;
export const KERNEL_CODE = 0x08;
export const RINGS = [0, 1, 2, 3];

export const codeSelector = (ring: number): number => KERNEL_CODE + ring * 0x11;
export const dataSelector = (ring: number): number => codeSelector(ring) + 8;
/** Where a ring's stack starts when the TSS supplies it. */
export const innerStack = (ring: number): number => 0x90000 - ring * 0x10000;

/** A number as NASM reads it. */
export const nasmHex = (value: number | bigint, digits = 1): string => `0x${hex(value, digits)}`;

/** Builds a value of an x86 format from its fields by id. A field that is not given is 0. */
export function packFields(format: Format, fields: Record<string, number>): bigint {
  return format.fields.reduce((bits, field) => writeField(field, bits, fields[field.id] ?? 0), 0n);
}

export const WRITABLE_DATA = 0x2;
export const READABLE_CODE = 0xa;

/** A present segment, flat and 32-bit unless told otherwise. */
export function segmentDescriptor(fields: Record<string, number>): bigint {
  return packFields(descriptorFormat, { limit: 0xfffff, s: 1, p: 1, db: 1, g: 1, ...fields });
}

/** Code that switches to the given ring and its flat segments. */
export function enterRing(ring: number, { esp = 0x60000, eflags = 2 } = {}): string {
  return `enter_ring ${ring}, ${nasmHex(esp)}, ${nasmHex(eflags)}`;
}

const FLAT_SEGMENTS = RINGS.flatMap((dpl) =>
  [READABLE_CODE, WRITABLE_DATA].map((type) => segmentDescriptor({ type, dpl })),
);
const descriptorLine = (bits: bigint): string => `        dq   ${nasmHex(bits, 16)}`;

export const SET_UP = `; Enters 32-bit ring 0. Ring n has flat code at selector 08h + n * 10h, and flat data after it.
IDT     equ  ${nasmHex(IDT)}
TSS     equ  ${nasmHex(TSS)}

%macro enter_ring 3             ; ring, ESP, EFLAGS
        mov  ax, ${nasmHex(dataSelector(0))} + %1 * 0x11
        mov  ds, ax
        mov  esp, %2
%if %1 > 0
        push eax
        push dword %2
%endif
        push dword %3
        push dword ${nasmHex(KERNEL_CODE)} + %1 * 0x11
        push dword %%inside
        iretd
%%inside:
%endmacro

%macro first_descriptors 0
        dq   0
${FLAT_SEGMENTS.map(descriptorLine).join('\n')}
        dw   0xE8, TSS, 0x8900, 0       ; with a bitmap for ports 0 to 3FFh
%endmacro

        org  0x7C00
        cli
        mov  al, 0xFF
        out  0x21, al
        lgdt [cs:gdtr]
        lidt [cs:idtr]
        mov  eax, 0x11
        mov  cr0, eax
        jmp  ${nasmHex(KERNEL_CODE)}:flat

gdtr:   dw   gdt_end - gdt - 1
        dd   gdt
idtr:   dw   32 * 8 - 1
        dd   IDT

        bits 32
handler:
        hlt
        jmp  handler

flat:   mov  ax, ${nasmHex(dataSelector(0))}
        mov  ds, ax
        mov  es, ax
        mov  ss, ax
        mov  edi, IDT
        mov  ecx, 32
.gate:  mov  dword [edi], ${nasmHex(KERNEL_CODE << 16)} + handler
        mov  dword [edi + 4], 0x8E00
        add  edi, 8
        loop .gate
${[0, 1, 2]
  .map(
    (ring) => `        mov  dword [TSS + ${4 + ring * 8}], ${nasmHex(innerStack(ring))}
        mov  byte [TSS + ${8 + ring * 8}], ${nasmHex(dataSelector(ring))}`,
  )
  .join('\n')}
        mov  byte [TSS + 0x66], 0x68
        mov  ax, ${nasmHex(FIRST_SELECTOR - 8)}
        ltr  ax
`;

export const SET_UP_FILE = 'set-up.inc';
const LABEL_WIDTH = 8;

function indent(line: string): string {
  const [, label = '', rest] = /^\s*(\w+:)?\s*(.*)$/.exec(line) ?? [];
  return `${label.padEnd(LABEL_WIDTH - 1)} ${rest}`.trimEnd();
}

export function problemSource(code: string, descriptors: bigint[] = []): string {
  const own = descriptors.map(
    (bits, n) => `${descriptorLine(bits)} ; selector ${hex(FIRST_SELECTOR + n * 8, 2)}h`,
  );
  return [
    `%include "${SET_UP_FILE}"\n`,
    ...code.trim().split('\n').map(indent),
    'done:   ud2     ; ends the run, from any ring\n',
    'gdt:    first_descriptors',
    ...own,
    'gdt_end:\n',
  ].join('\n');
}
