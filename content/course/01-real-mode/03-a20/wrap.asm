; Looks just past the first megabyte, twice.
        .386

LOW_BYTE equ 0500h      ; free memory, at 0000:0500

program segment use16
        assume cs:program
        org  100h

start:  xor  ax, ax
        mov  ds, ax
        mov  ax, 0FFFFh
        mov  es, ax

        mov  byte ptr ds:[LOW_BYTE], 11h
over:   mov  byte ptr es:[LOW_BYTE + 10h], 22h
look:   mov  bl, ds:[LOW_BYTE]

open:   in   al, 92h
        or   al, 2      ; bit 1 opens A20
        and  al, 0FEh   ; bit 0 would reset the PC
        out  92h, al

        mov  byte ptr ds:[LOW_BYTE], 11h
again:  mov  byte ptr es:[LOW_BYTE + 10h], 22h
look2:  mov  bh, ds:[LOW_BYTE]

farthest:
        mov  byte ptr es:[0FFFFh], 33h
done:   mov  ax, 4C00h
        int  21h

program ends
        end  start
