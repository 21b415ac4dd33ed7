import { assembleText } from '../../src/lib/assembler/assemble';
import { Session } from '../../src/lib/debugger/session';
import { parsePoint, runToPoint } from '../../src/lib/exercise/point';

/**
 * Ring 3 stores through a data segment based at 400000h. Linear 401000h is a read-only user page
 * in frame 205000h, so the store raises #PF(7); the handler halts.
 */
export const KERNEL = `
CODE    equ 0x08
DATA    equ 0x10
UDATA   equ 0x20
        org 0x7C00
        bits 16
start:  cli
        xor ax, ax
        mov ds, ax
        push 0xB800
        pop es
        mov dword [es:164], 0x1E691E48          ; "Hi" at row 1, column 2
        mov al, '!'
        out 0xE9, al
        lgdt [gdt_pointer]
        lidt [idt_pointer]
        mov eax, cr0
        or al, 1
        mov cr0, eax
        jmp CODE:kernel
        bits 32
kernel: mov ax, DATA
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov esp, 0x7000
        mov dword [0x10000], 0x11007
        mov dword [0x10004], 0x12007
entry:  mov dword [0x12004], 0x205005
        mov edi, 0x11000
        mov eax, 7
        mov ecx, 256
map:    stosd
        add eax, 0x1000
        loop map
        mov dword [0x205234], 0x11223344
        mov eax, 0x10000
        mov cr3, eax
        mov eax, cr0
        bts eax, 31
paging: mov cr0, eax
        mov ax, 0x28
        ltr ax
        push dword UDATA | 3
        push dword 0x100
        push dword 2
        push dword 0x1B
        push dword user
        iretd
user:   mov ax, UDATA | 3
        mov ds, ax
        mov ebx, 0xCAFE1234
load:   mov eax, [0x1234]
store:  mov [0x1234], ebx
grab:   mov ax, DATA
.load:  mov es, ax
handler: hlt

gdt:    dq 0, 0x00CF9A000000FFFF, 0x00CF92000000FFFF, 0x00CFFA000000FFFF, 0x004FF2400000FFFF
        dw 0x67, task, 0x8900, 0
gdt_pointer: dw 47
        dd gdt
idt_pointer: dw 15 * 8 - 1
        dd gates - 13 * 8
gates:  times 2 dw handler, CODE, 0x8E00, 0
task:   dd 0, 0x6000, DATA
        times 510 - ($ - $$) db 0
        dw 0xAA55
`;

export const kernel = assembleText(KERNEL).program!;

export function kernelAt(point: string): Session {
  const session = new Session(kernel);
  if (!runToPoint(session, parsePoint(point)!, 100_000)) throw new Error(`${point} is not reached`);
  return session;
}
