SAMPLE_BASE     equ 5A3C1F80h   ; @variant the base of descriptor 20h
%include "frame.inc"

work:
        GATE    38, base_of
        mov     eax, [origin]
        add     eax, table
        BASE    table + 0x38
        mov     word [after_work], farewell
        mov     eax, SAMPLE_BASE
        BASE    table + 0x20
        push    word 0x38
        pop     fs
        mov     ax, 0x23
        int     38
        mov     [kept], ebx
        push    ds
        pop     fs
        ret
base_of:
        push    eax
        movzx   eax, ax
        shr     eax, 3
        mov     ebx, [fs:eax * 8 + 1]
        mov     bl, [fs:eax * 8 + 7]
        ror     ebx, 8
        pop     eax
        iretd
farewell:
        mov     si, .label
.letter:
        lodsb
        call    .write
        cmp     si, .label_end
        jb      .letter
        mov     cx, 8
.digit:
        rol     dword [kept], 4
        mov     al, [kept]
        call    digit_of
        call    .write
        loop    .digit
        ret
.write:
        mov     dl, al
        mov     ah, 2
        int     0x21
        ret
.label          db "Base = "
.label_end:
kept            dd 0
