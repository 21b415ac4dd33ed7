; The same two programs in protected mode.
%include "flat.inc"

main:   mov  ax, BANK
        mov  fs, ax
        mov  word [fs:0], 0x5000
        catch bank

game:   mov  ax, GAME
        mov  es, ax
        xor  edi, edi
        mov  al, 0x20
wipe:   mov  [es:edi], al
        inc  edi
        cmp  edi, 256
        jbe  wipe

bank:   movzx ebx, word [fs:0]
        print "Your balance is "
        print_hex ebx
        finish

gdt:    flat_segments
GAME    equ  $ - gdt    ; where it starts, its last byte
fence:  descriptor 0x10000, 255, DATA
BANK    equ  $ - gdt
        descriptor 0x10100, 1, DATA
gdt_end:
