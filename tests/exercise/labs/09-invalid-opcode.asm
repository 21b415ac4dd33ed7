ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
%include "frame.inc"

work:
        GATE    6, report
        db      0x8E, 0xC8              ; mov cs, ax
report:
        SAY     "Invalid opcode at "
        pop     eax
        add     sp, 8                   ; this handler never returns to the fault
        mov     cx, 4
        jmp     put_hex
