; What every workload shares. It boots, and calls `work` in flat ring 0, or in real mode if
; REAL_MODE is defined. A workload ends by `jmp report` in ring 0, which prints EAX.

KERNEL_CODE equ 0x08
KERNEL_DATA equ 0x10
USER_CODE   equ 0x1B
USER_DATA   equ 0x23
TASK        equ 0x28
SPARE       equ 0x30
IDT         equ 0x1000
TSS         equ 0x2000
SECTORS     equ 4

        bits 16
        org 0x7C00
        xor ax, ax
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov sp, 0x7000
        mov ax, 0x0200 + SECTORS - 1
        mov bx, 0x7E00
        mov cx, 2
        mov dh, 0
        int 0x13
        cli
        cld
        mov al, 0xFF
        out 0x21, al
%ifdef REAL_MODE
        jmp 0:work
%else
        mov al, 2
        out 0x92, al
        lgdt [gdtr]
        lidt [idtr]
        mov eax, 0x11
        mov cr0, eax
        jmp KERNEL_CODE:flat

        bits 32
flat:   mov ax, KERNEL_DATA
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov dword [TSS + 4], 0x7000
        mov dword [TSS + 8], KERNEL_DATA
        mov ax, TASK
        ltr ax
        mov dword [IDT + 3 * 8], KERNEL_CODE << 16 | (report - $$ + 0x7C00)
        mov dword [IDT + 3 * 8 + 4], 0xEE00
        jmp work

; Goes on in ring 3, after the call. INT3 then leads to `report`.
drop:   pop eax
        push dword USER_DATA
        push dword 0x6000
        push dword 2
        push dword USER_CODE
        push eax
        mov ax, USER_DATA
        mov ds, ax
        mov es, ax
        iretd
%endif

report: mov ebx, eax
        mov cl, 8
.digit: rol ebx, 4
        mov al, bl
        and al, 15
        add al, 'A'
        out 0xE9, al
        dec cl
        jnz .digit
        mov al, 10
        out 0xE9, al
        mov esi, goodbye
        mov ecx, 8
        mov dx, 0x8900          ; ends Bochs
        rep outsb
        hlt
goodbye: db "Shutdown"

gdt:    dq 0, 0x00CF9A000000FFFF, 0x00CF92000000FFFF, 0x00CFFA000000FFFF, 0x00CFF2000000FFFF
        dw 0x67, TSS, 0x8900, 0
        dq 0
gdtr:   dw $ - gdt - 1
        dd gdt
idtr:   dw 0x7FF
        dd IDT
        times 510 - ($ - $$) db 0
        dw 0xAA55

%macro END_OF_WORKLOAD 0
        times SECTORS * 512 - ($ - $$) db 0
%endmacro
