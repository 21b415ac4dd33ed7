; Two programs share one real-mode PC.
%include "real.inc"

GAME    equ 0x1000      ; its board: 256 bytes
BANK    equ 0x1010      ; its balance: one word

start:  mov  ax, BANK
        mov  ds, ax
save:   mov  word [0], 0x5000

game:   mov  ax, GAME
        mov  es, ax
        xor  di, di
        mov  al, 0x20   ; an empty square
wipe:   mov  [es:di], al
        inc  di
        cmp  di, 256
again:  jbe  wipe

bank:   mov  bx, [0]
report: print "Your balance is "
        print_hex bx
        finish
