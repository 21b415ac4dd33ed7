ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
DIVIDEND        equ 1234        ; @variant
%include "frame.inc"

work:
        GATE    0, mend
        mov     eax, DIVIDEND
        cdq
        idiv    dword [divisor]
        ret
mend:
        pushad
        SAY     "Divide error"
        inc     dword [divisor]
        popad
        iretd
divisor         dd 0
