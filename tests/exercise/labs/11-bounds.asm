ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
LOWEST          equ 10          ; @variant the bounds of the index
HIGHEST         equ 99          ; @variant
%include "frame.inc"

work:
        GATE    5, report
        push    word HIGHEST
        push    word LOWEST
        mov     bp, sp
        mov     ax, LOWEST
        bound   ax, [bp]
        mov     ax, -1
        bound   ax, [bp]
        pop     eax
        ret
report:
        pushad
        SAY     "Bad index "
        mov     cx, 4
        call    put_hex
        popad
        add     dword [esp], 3
        iretd
