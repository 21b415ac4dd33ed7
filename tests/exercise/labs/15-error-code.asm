ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
BAD_SEL         equ 1238h       ; @variant far beyond the GDT
%include "frame.inc"

work:
        GATE    13, decode
        mov     fs, [chosen]
        ret
decode:
        pop     ebx
        SAY     "Index="
        mov     ax, bx
        shr     ax, 3
        mov     cx, 4
        call    put_hex
        MORE    " TI="
        bt      bx, 2
        call    .flag
        MORE    " IDT="
        bt      bx, 1
        call    .flag
        MORE    " EXT="
        bt      bx, 0
        call    .flag
        mov     word [chosen], DATA
        iretd
.flag:
        setc    al
        mov     cx, 1
        jmp     put_hex
chosen          dw BAD_SEL
