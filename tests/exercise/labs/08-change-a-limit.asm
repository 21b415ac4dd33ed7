NEW_LIMIT       equ 3A7FFh      ; @variant
%include "frame.inc"

work:
        GATE    38, resize
        mov     eax, [origin]
        add     eax, table
        BASE    table + 0x38
        mov     word [after_work], farewell
        mov     ecx, NEW_LIMIT
        mov     ax, 0x20
        int     38
        mov     [kept], ebx
        ret
resize:
        push    ds
        push    ecx
        push    word 0x38
        pop     ds
        mov     bx, ax
        mov     [bx], cx
        xor     ecx, [bx + 4]
        and     ecx, 0xF0000
        xor     [bx + 4], ecx
        lsl     ebx, eax
        pop     ecx
        pop     ds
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
.label          db "Limit = "
.label_end:
kept            dd 0
