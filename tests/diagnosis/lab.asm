; A correct DOS program to make mistakes in. It goes to 16-bit protected mode, writes "Hi" through
; an interrupt gate, and returns.
        .386p
entry struc
limit   dw 0
base    dw 0
middle  db 0
rights  db 0
        db 0
top     db 0
entry ends

WRITABLE equ 92h

place macro what, where
        mov     eax, ebp
        add     eax, offset what
        mov     dword ptr where + 2, eax
endm

only segment use16
        assume  cs:only, ds:only
        org     100h
begin:  jmp     set_up

table   entry <>
own     entry <0FFFFh, 0, 0, 9Ah>
vars    entry <0FFFFh, 0, 0, WRITABLE>
screen  entry <3999, 8000h, 0Bh, \
              92h>
gates   dw 48 * 4 dup (0)
        dw offset show, 8, 8600h, 0
gdt_at  dw 31, 0, 0
idt_at  dw 49 * 8 - 1, 0, 0
ivt_at  dw 3FFh, 0, 0
text    db 'Hi', 0

set_up: xor     ebp, ebp
        mov     bp, cs
        shl     ebp, 4
        mov     own.base, bp
        mov     vars.base, bp
        place   table, gdt_at
        place   gates, idt_at
        mov     home, cs
        cli
        lgdt    fword ptr gdt_at
        lidt    fword ptr idt_at
        mov     eax, cr0
        or      al, 1
        mov     cr0, eax
        db      0EAh
        dw      offset inside
        dw      8
inside: mov     dx, 16
        mov     ds, dx
        mov     ss, dx
        mov     es, dx
        call    work
        mov     eax, cr0
        and     al, 0FEh
        mov     cr0, eax        ; back
        db      0EAh
        dw      offset outside
home    dw      0
outside:
        mov     cx, cs
        mov     ds, cx
        mov     ss, cx
        lidt    fword ptr ivt_at
        int     20h

show proc
        pusha
        mov     si, offset text
        xor     di, di
next:   lodsb
        test    al, al
        jz      shown
        stosw
        jmp     next
shown:  popa
        iret
show endp

work proc
        push    es
        mov     bx, 24
        mov     es, bx
        mov     cx, 20
        mov     di, 3960
wipe:   stosw
        loop    wipe
        int     30h
        pop     es
        ret
work endp
only ends
        end     begin
