; NASM. Boots, enters protected mode and jumps to `main`: 32-bit code in ring 0, with flat 4 GB
; segments, interrupts off and the IRQs masked. An exception is reported on the screen and halts.
; The program supplies `main`, and a GDT between `gdt` and `gdt_end` that opens with `flat_segments`.

%include "boot.inc"
%include "descriptors.inc"

KERNEL_CODE     equ 0x08
KERNEL_DATA     equ 0x10
USER_CODE       equ 0x18
USER_DATA       equ 0x20
KERNEL_TSS      equ 0x28
KERNEL_STACK    equ 0x90000
USER_STACK      equ 0x80000
FINISH_VECTOR   equ 0xFF
NEWLINE         equ 10

%macro flat_segments 0
        dq   0
        descriptor 0, 0xFFFFF, CODE, BIG | PAGES
        descriptor 0, 0xFFFFF, DATA, BIG | PAGES
        descriptor 0, 0xFFFFF, CODE | RING3, BIG | PAGES
        descriptor 0, 0xFFFFF, DATA | RING3, BIG | PAGES
        descriptor address(kernel_tss), 0x67, TSS_TYPE
%endmacro

; set_gate vector, handler, access byte: fills an entry of the IDT.
%macro set_gate 3
        mov  dword [idt + (%1) * 8], KERNEL_CODE << 16 | (address(%2) & 0xFFFF)
        mov  dword [idt + (%1) * 8 + 4], (address(%2) & 0xFFFF0000) | (%3) << 8
%endmacro

; enter_ring3 label: goes on there in ring 3, with the user's segments and stack. Changes AX.
%macro enter_ring3 1
        mov  ax, USER_DATA | 3
        mov  ds, ax
        mov  es, ax
        push dword USER_DATA | 3
        push dword USER_STACK
        pushfd
        push dword USER_CODE | 3
        push dword %1
        iretd
%endmacro

; catch label: the next exception is reported, and the program goes on at the label.
%macro catch 1
        mov  dword [ss:catcher], %1
%endmacro

; print "text", NEWLINE and print_hex value: for any ring with a flat stack. They change nothing else.
%macro print 1+
        call put_inline
        db   %1, 0
%endmacro
%macro print_hex 1
        push dword %1
        call put_dword
%endmacro

; finish: halts the machine, from any ring.
%macro finish 0
        int  FINISH_VECTOR
%endmacro

start:  mov  al, 0xFF
        out  0x21, al
        out  0xA1, al
        lgdt [gdt_pointer]
        lidt [idt_pointer]
        mov  eax, cr0
        or   al, 1
        mov  cr0, eax
        jmp  KERNEL_CODE:.flat

        bits 32
.flat:  mov  ax, KERNEL_DATA
        mov  ds, ax
        mov  es, ax
        mov  fs, ax
        mov  gs, ax
        mov  ss, ax
        mov  esp, KERNEL_STACK
        mov  ax, KERNEL_TSS
        ltr  ax
        xor  eax, eax
        xor  ebx, ebx
        xor  ecx, ecx
        xor  edx, edx
        jmp  main

%include "report.inc"

cursor:         dd SCREEN
catcher:        dd 0
gdt_pointer:    dw gdt_end - gdt - 1
                dd gdt
idt_pointer:    dw 256 * 8 - 1
                dd idt

        align 8, db 0
kernel_tss:
        dd   0, KERNEL_STACK, KERNEL_DATA
        times 0x66 - ($ - kernel_tss) db 0
        dw   0x68                       ; the I/O bitmap would lie past the limit: there is none

idt:
%assign vector 0
%rep 32
        gate KERNEL_CODE, exception_stubs + vector * STUB_SIZE, INTERRUPT_GATE
%assign vector vector + 1
%endrep
%undef vector
        times FINISH_VECTOR - 32 dq 0
        gate KERNEL_CODE, halt, INTERRUPT_GATE | RING3
