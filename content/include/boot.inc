; NASM. A boot sector that loads the rest of the program, clears the screen and jumps to `start`
; in real mode, with interrupts off, CS = DS = ES = SS = 0 and SP = 7C00h.

ORIGIN          equ 0x7C00
SCREEN          equ 0xB8000             ; two bytes a character: its code, then its colours

        bits 16
        org  ORIGIN

boot:   cli
        xor  ax, ax
        mov  ds, ax
        mov  es, ax
        mov  ss, ax
        mov  sp, ORIGIN
        cld

        mov  ax, 0x0200 + 17            ; read the rest of the first track from drive DL
        mov  bx, ORIGIN + 512
        mov  cx, 2
        mov  dh, 0
        int  0x13
        mov  ax, 0x0200 + 18            ; and the track behind it, which makes 18 KB in all
        mov  bx, ORIGIN + 18 * 512
        mov  cx, 1
        mov  dh, 1
        int  0x13

        mov  ax, 0x0003                 ; 80 x 25 text
        int  0x10
        cli
        jmp  0:start

        times 510 - ($ - $$) db 0
        dw   0xAA55
