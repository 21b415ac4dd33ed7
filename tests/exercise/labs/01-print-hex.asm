ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
FIRST           equ 1A2B3C4Dh   ; @variant
SECOND          equ 0000BEEFh   ; @variant
THIRD           equ 0F00D0042h  ; @variant
%include "frame.inc"

work:
        GATE    27, service
        mov     si, values + 8
        mov     dx, (ROW + 2) << 8 | COLUMN
.next:
        mov     eax, [si]
        int     27
        sub     si, 4
        dec     dh
        cmp     si, values
        jae     .next
        ret
service:
        pushad
        call    locate
        mov     cx, 8
        call    put_hex
        popad
        iretd
values          dd FIRST, SECOND, THIRD
