; A small protected-mode world for tests: flat rings 0, 1 and 3, a TSS, an IDT, and spare
; descriptors that a test may change. in-ring.ts puts the test's own code after it.

KERNEL_CODE equ 0x08
KERNEL_DATA equ 0x10
RING1_CODE equ 0x19
RING1_DATA equ 0x21
USER_CODE equ 0x2B
USER_DATA equ 0x33
MAIN_TASK equ 0x38                      ; in TR
CODE    equ 0x40                        ; ring 0 code, 64 KB
DATA    equ 0x48                        ; ring 0 data, 64 KB
GATE    equ 0x50                        ; a ring 3 call gate to CODE:done
TASK    equ 0x58                        ; a ring 0 task that starts at done
TASK_GATE equ 0x60                      ; a ring 3 gate to TASK
LOCAL   equ 0x68                        ; an LDT, not loaded
PAST_GDT equ 0x70
LOCAL_DATA equ 0x04
VECTOR  equ 0x20                        ; a ring 3 interrupt gate to CODE:done

STACK_TOP equ 0x6000
RING1_TOP equ 0x6800
RING0_TOP equ 0x7000
DIRECTORY equ 0x10000
TABLE   equ 0x11000

%define LIMIT(selector) (gdt + (selector))
%define TARGET(selector) (gdt + (selector) + 2)
%define ACCESS(selector) (gdt + (selector) + 5)
%define IDT_TARGET(vector) (idt + (vector) * 8 + 2)
%define IDT_ACCESS(vector) (idt + (vector) * 8 + 5)
%define PTE(address) (TABLE + ((address) >> 12) * 4)

%macro TASK_STATE 0
        dd 0, RING0_TOP, KERNEL_DATA, RING1_TOP
.ss1:   dd RING1_DATA, 0, 0
.cr3:   dd DIRECTORY
.eip:   dd done
.eflags: dd 2
.eax:   dd 0, 0, 0, 0, STACK_TOP, 0, 0, 0, 0
.cs:    dd KERNEL_CODE
.ss:    dd KERNEL_DATA
.ds:    dd KERNEL_DATA, 0, 0
.ldt:   dd 0
.trap:  dw 0
.map:   dw 0x88
%endmacro

        org 0x7C00
        bits 16
        jmp 0:start
        times 510 - ($ - $$) db 0
        dw 0xAA55

gdt:    dq 0
        dq 0x00CF9A000000FFFF, 0x00CF92000000FFFF
        dq 0x00CFBA000000FFFF, 0x00CFB2000000FFFF
        dq 0x00CFFA000000FFFF, 0x00CFF2000000FFFF
        dw 0xA8, tss, 0x8900, 0
        dq 0x00409A000000FFFF, 0x004092000000FFFF
        dw done, CODE, 0xEC00, 0
        dw 0x67, task, 0x8900, 0
        dw 0, TASK, 0xE500, 0
        dw 7, ldt, 0x8200, 0
ldt:    dq 0x0040F2000000FFFF
idt:    times VECTOR dw caught, KERNEL_CODE, 0xEE00, 0
        dw done, CODE, 0xEE00, 0
tss:    TASK_STATE
redirection_map: times 32 db 0
io_map: times 32 db 0                   ; ports 0 to FFh
        db 0xFF, 0, 0, 0
task:   TASK_STATE
gdtr:   dw PAST_GDT - 1
        dd gdt
idtr:   dw VECTOR * 8 + 7
        dd idt
start_flags: dd 2                       ; EFLAGS for the test's code
buffer: times 16 db 0

        bits 32
; Maps the first 4 MB to itself, writable by every ring.
paging_on:
        mov dword [DIRECTORY], TABLE + 7
        mov edi, TABLE
        mov eax, 7
.page:  stosd
        add eax, 0x1000
        cmp eax, 0x400000
        jb .page
        mov eax, DIRECTORY
        mov cr3, eax
        mov eax, cr0
        bts eax, 31
        mov cr0, eax
        ret

caught: hlt

        bits 16
start:  xor ax, ax
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov esp, STACK_TOP
        mov al, 0xFF                    ; no IRQs
        out 0x21, al
