; Lab 3: Give code, data and stack their own memory
; A DOS .COM program in TASM syntax. It enters protected mode, calls main, and returns to DOS.

        .386p

; Your personal numbers
ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
STACK_SIZE      equ 1024        ; @variant in bytes

; Selectors
CODE_SEL        equ 08h
DATA_SEL        equ 10h
VIDEO_SEL       equ 18h
OWN_DATA_SEL    equ 20h
OWN_STACK_SEL   equ 28h

PRINT           equ 39          ; the vector of the print service

descriptor struc
limit_low       dw 0
base_low        dw 0
base_middle     db 0
access          db 0            ; P, DPL, S and the type
flags_limit     db 0            ; G, D/B, 0, AVL and bits 19-16 of the limit
base_high       db 0
descriptor ends

gate struc
gate_offset     dw 0
gate_selector   dw 0
                db 0
gate_access     db 0
                dw 0
gate ends

; Points a vector of the IDT at a handler.
SET_GATE macro vector, handler
        mov     idt[(vector) * 8].gate_offset, offset handler
        mov     idt[(vector) * 8].gate_selector, CODE_SEL
        mov     idt[(vector) * 8].gate_access, 86h      ; a present 16-bit interrupt gate
endm

program segment use16
        assume  cs:program, ds:program
        org     100h
start:  jmp     enter_protected

gdt             descriptor <>                           ; the null descriptor
gdt_code        descriptor <0FFFFh, 0, 0, 9Ah>
gdt_data        descriptor <0FFFFh, 0, 0, 92h>          ; data and stack
gdt_video       descriptor <3999, 8000h, 0Bh, 92h>
gdt_own_data    descriptor <0FFh, 0, 0, 92h>
gdt_own_stack   descriptor <STACK_SIZE - 1, 0, 0, 92h>
GDT_SIZE        equ $ - gdt

idt             gate 40 dup (<>)
IDT_SIZE        equ $ - idt

gdt_pointer     dw GDT_SIZE - 1, 0, 0
idt_pointer     dw IDT_SIZE - 1, 0, 0
dos_vectors     dw 3FFh, 0, 0

message         db 'Separate segments', 0
MESSAGE_SIZE    equ $ - message

; ---- Your work goes here ----

; Runs in 16-bit protected mode, in ring 0, with interrupts off. DS, ES and SS hold DATA_SEL.
main proc
        movzx   eax, dos_segment
        shl     eax, 4
        add     eax, 10000h             ; just past the 64 KB that CS covers
        mov     bx, offset gdt_own_data
        call    set_base
        add     eax, 100h
        mov     bx, offset gdt_own_stack
        call    set_base

        mov     ax, OWN_DATA_SEL
        mov     es, ax
        mov     si, offset message
        xor     di, di
        mov     cx, MESSAGE_SIZE
        cld
        rep     movsb
        mov     ds, ax
        mov     bp, sp
        mov     ax, OWN_STACK_SEL
        mov     ss, ax
        mov     sp, STACK_SIZE

        xor     si, si
        mov     dh, ROW
        mov     dl, COLUMN
        int     PRINT

        mov     ax, DATA_SEL            ; back to the stack that holds the return address
        mov     ss, ax
        mov     sp, bp
        ret
main endp

; ---- Services ----

; INT 39: prints the zero-terminated text at DS:SI at row DH, column DL.
print_text proc
        pusha
        push    es
        mov     ax, VIDEO_SEL
        mov     es, ax
        mov     al, 80
        mul     dh
        xor     dh, dh
        add     ax, dx
        shl     ax, 1
        mov     di, ax
        mov     ah, 0Fh                 ; white on black
        cld
print_next:
        lodsb
        test    al, al
        jz      print_done
        stosw
        jmp     print_next
print_done:
        pop     es
        popa
        iret
print_text endp

; Makes EAX the base of the descriptor at DS:BX.
set_base proc
        mov     [bx].base_low, ax
        ror     eax, 16
        mov     [bx].base_middle, al
        mov     [bx].base_high, ah
        ror     eax, 16
        ret
set_base endp

; ---- Into protected mode and back ----

enter_protected:
        mov     ax, 3                   ; the BIOS clears the screen
        int     10h
        mov     dos_segment, cs
        xor     eax, eax
        mov     ax, cs
        shl     eax, 4                  ; the linear address of this program
        mov     bx, offset gdt_code
        call    set_base
        mov     bx, offset gdt_data
        call    set_base
        mov     ebx, offset gdt
        add     ebx, eax
        mov     dword ptr gdt_pointer + 2, ebx
        mov     ebx, offset idt
        add     ebx, eax
        mov     dword ptr idt_pointer + 2, ebx
        SET_GATE PRINT, print_text

        cli
        lgdt    fword ptr gdt_pointer
        lidt    fword ptr idt_pointer
        mov     eax, cr0
        or      al, 1
        mov     cr0, eax
        db      0EAh                    ; jmp CODE_SEL:in_protected
        dw      offset in_protected, CODE_SEL

in_protected:
        mov     ax, DATA_SEL
        mov     ds, ax
        mov     es, ax
        mov     ss, ax
        call    main

        mov     ax, DATA_SEL            ; real mode keeps these limits, and needs them to be 64 KB
        mov     ds, ax
        mov     es, ax
        mov     eax, cr0
        and     al, 0FEh
        mov     cr0, eax
        db      0EAh                    ; jmp dos_segment:in_real
        dw      offset in_real
dos_segment     dw 0

in_real:
        mov     ax, cs
        mov     ds, ax
        mov     es, ax
        mov     ss, ax
        lidt    fword ptr dos_vectors
        sti
        mov     ax, 4C00h
        int     21h

program ends
        end     start
