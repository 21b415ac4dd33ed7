; The upper half of a 128 KB ROM whose lower half is a table of random instructions. Each runs in
; ring 3, several times over, from registers drawn from a table of awkward values. Nearly all linear
; pages map to one scratch page, so that any address works. The INT3 after the instruction, or a
; fault, ends a round. One hash a case goes to port E9h: registers, flags, fault and memory.

CASES   equ 0xE0000             ; 16 bytes each: the instruction, options, the flags that count
OPTIONS equ 13                  ; bit 0: 32-bit code; bit 1: 32-bit stack; bit 2: a small ECX
COUNTED equ 14
VALUES  equ 0xF8000             ; 1,024 doublewords, which also fill the scratch page
ROM     equ 0xF0000
ROUNDS  equ 8

DIRECTORY   equ 0x1000
LOW_TABLE   equ 0x2000
ALIAS_TABLE equ 0x3000
SCRATCH     equ 0x4000
USER_CODE   equ 0x15000
ENTRY       equ 0xAC00          ; an offset that a random jump is unlikely to find again
CODE_BASE   equ USER_CODE + 0x100 - ENTRY
CODE_LIMIT  equ ENTRY + 0xFF
GDT         equ 0x6000
IDT         equ 0x6100
TSS         equ 0x6200
current     equ 0x6300
round       equ 0x6304
seed        equ 0x6308
hash        equ 0x630C
STACK       equ 0x8000

%macro SEGMENT_AT 4             ; base, limit, access byte, flags
        dw %2 & 0xFFFF, %1 & 0xFFFF
        db (%1 >> 16) & 0xFF, %3, %4 | %2 >> 16, %1 >> 24
%endmacro

        bits 16
start:  cli
        cld
        xor ax, ax
        mov es, ax
        mov si, gdt
        mov di, GDT
        mov cx, gdtr - gdt
        cs rep movsb
        lgdt [cs:gdtr]
        lidt [cs:idtr]
        mov eax, 0x11
        mov cr0, eax
        jmp dword 8:ROM + flat

gdt:    dq 0
        SEGMENT_AT 0, 0xFFFFF, 0x9B, 0xC0
        SEGMENT_AT 0, 0xFFFFF, 0x93, 0xC0
        SEGMENT_AT TSS, 0x67, 0x89, 0
        SEGMENT_AT CODE_BASE, CODE_LIMIT, 0xFB, 0       ; 20h and 28h: code
        SEGMENT_AT CODE_BASE, CODE_LIMIT, 0xFB, 0x40
        SEGMENT_AT 0x30000230, 0xFFFF, 0xF3, 0          ; 30h and 38h: stacks
        SEGMENT_AT 0x30000230, 0xFFFFF, 0xF3, 0xC0
        SEGMENT_AT 0x10000000, 0xFFFFF, 0xF3, 0xC0      ; 40h: DS
        SEGMENT_AT 0x20000104, 0xFFFFF, 0xF3, 0xC0      ; 48h: ES
        SEGMENT_AT 0x40000001, 0x7FFF, 0xF7, 0x40       ; 50h: FS, expand-down
        SEGMENT_AT 0x50000800, 0x7FFFF, 0xF1, 0xC0      ; 58h: GS, read-only
gdtr:   dw $ - gdt - 1
        dd GDT
idtr:   dw 18 * 8 - 1
        dd IDT

        bits 32
flat:   mov ax, 0x10
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov esp, STACK
        mov dword [TSS + 4], STACK
        mov dword [TSS + 8], 0x10
        mov ax, 0x18
        ltr ax

        mov edi, IDT
        mov eax, 8 << 16 | (stubs - $$)
.gate:  stosd
        mov dword [edi], ROM | 0xEE00
        add edi, 4
        add eax, 16
        cmp edi, IDT + 18 * 8
        jb .gate

        mov edi, DIRECTORY
        mov eax, LOW_TABLE | 7
        stosd
        mov eax, ALIAS_TABLE | 7
        mov ecx, 1023
        rep stosd
        mov eax, 3
.low:   stosd
        add eax, 0x1000
        cmp edi, ALIAS_TABLE
        jb .low
        mov eax, SCRATCH | 7
        mov ecx, 1024
        rep stosd
        mov dword [LOW_TABLE + (USER_CODE >> 10)], USER_CODE | 5
        mov edi, USER_CODE
        mov al, 0xCC
        mov ecx, 0x200
        rep stosb
        mov eax, DIRECTORY
        mov cr3, eax
        mov eax, 0x80000011
        mov cr0, eax
        mov dword [current], CASES

next_case:
        mov esi, VALUES
        mov edi, SCRATCH
        mov ecx, 1024
        rep movsd
        mov esi, [current]
        mov [seed], esi
        mov edi, USER_CODE + 0x100
        mov cl, OPTIONS
        rep movsb
        mov [hash], ecx
        mov dword [round], ROUNDS

next_round:
        mov esp, STACK
        mov esi, [current]
        movzx ebx, byte [esi + OPTIONS]
        mov eax, ebx
        and eax, 2
        lea eax, [eax * 4 + 0x33]
        push eax                        ; SS
        call draw
        push eax                        ; ESP
        call draw
        mov eax, [seed]
        shr eax, 8
        and eax, 0xCD5
        push eax                        ; EFLAGS
        mov eax, ebx
        and eax, 1
        lea eax, [eax * 8 + 0x23]
        push eax                        ; CS
        push dword ENTRY
        mov ecx, 8
.draw:  call draw
        push eax
        loop .draw
        test bl, 4
        jz .go
        and dword [esp + 24], 0x3F
.go:    mov cr2, ecx
        mov ax, 0x43
        mov ds, ax
        mov al, 0x4B
        mov es, ax
        mov al, 0x53
        mov fs, ax
        mov al, 0x5B
        mov gs, ax
        popad
        iretd

draw:   imul eax, [seed], 1664525
        add eax, 1013904223
        mov [seed], eax
        shr eax, 22
        mov eax, [VALUES + eax * 4]
        ret

        align 16
stubs:
%assign vector 0
%rep 18
%if !(vector == 8 || (vector >= 10 && vector <= 14) || vector == 17)
        push dword 0
%endif
        push dword vector
        jmp near caught
        align 16
%assign vector vector + 1
%endrep

caught: pushad
        mov ax, 0x10
        mov ds, ax
        mov es, ax
        cld
        mov esi, [current]
        movzx eax, word [esi + COUNTED]
        and [STACK - 12], eax
        mov eax, cr2
        push eax
        mov esi, esp
        mov ecx, 16
        call mix
        dec dword [round]
        jnz next_round

        mov esi, SCRATCH
        mov ecx, 1024
        call mix
        mov cl, 4
.digit: rol edx, 4
        mov eax, edx
        and eax, 15
        mov al, [ROM + digits + eax]
        out 0xE9, al
        loop .digit
        add dword [current], 16
        cmp dword [current], ROM
        jb next_case

        mov esi, ROM + goodbye
        mov cl, 8
        mov dx, 0x8900                  ; ends Bochs
        rep outsb
        hlt

; Folds ECX doublewords at ESI into the hash, and leaves it in EDX.
mix:    mov edx, [hash]
.word:  xor edx, [esi]
        rol edx, 13
        imul edx, edx, 0x2C1B3C6D
        add esi, 4
        loop .word
        mov [hash], edx
        ret

digits: db "0123456789abcdef"
goodbye: db "Shutdown"

        times 0xFFF0 - ($ - $$) db 0
        bits 16
        jmp 0xF000:start
        times 0x10000 - ($ - $$) db 0
