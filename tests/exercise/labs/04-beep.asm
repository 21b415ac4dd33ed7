PITCH           equ 880         ; @variant in hertz
%include "frame.inc"

work:
        GATE    29, sound
        mov     ax, PITCH
        int     29
        ret
sound:
        pushad
        xchg    ax, cx
        mov     al, 0xB6
        out     0x43, al
        mov     dx, 0x12
        mov     ax, 0x34DE
        div     cx
        out     0x42, al
        shr     ax, 8
        out     0x42, al
        in      al, 0x61
        push    ax
        or      al, 3
        out     0x61, al
        mov     ecx, 250000
        a32     loop $
        pop     ax
        out     0x61, al
        popad
        iretd
