ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
ADDEND          equ 20000       ; @variant
%include "frame.inc"

work:
        GATE    4, report
        mov     ax, 1
        add     ax, ax
        into
        mov     bx, ADDEND
        mov     ax, bx
        add     ax, bx
        into
        ret
report:
        pushad
        SAY     "Overflow before "
        mov     eax, [esp + 32]
        mov     cx, 4
        call    put_hex
        popad
        iretd
