ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
ABSENT_SEL      equ 20h         ; @variant the selector to load
%include "frame.inc"

work:
        GATE    11, report
        mov     byte [table + ABSENT_SEL + 5], 0x10
        push    word ABSENT_SEL
        pop     fs
.resume:
        pop     ax
        ret
report:
        SAY     "Segment "
        pop     eax
        mov     cx, 4
        call    put_hex
        MORE    " is absent"
        mov     word [esp], work.resume
        iretd
