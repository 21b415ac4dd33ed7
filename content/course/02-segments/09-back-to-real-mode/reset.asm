; Leaves protected mode as a 286 had to.
        .286p

program segment
        assume cs:program, ds:program
        org  100h

start:  mov  ax, 40h
        mov  es, ax
note:   mov  word ptr es:[67h], offset back
        mov  word ptr es:[69h], cs
        cli
cmos:   mov  al, 0Fh    ; this byte of the CMOS
        out  70h, al
        mov  al, 0Ah    ; means: jump to 40:67
        out  71h, al

inward: smsw ax
        or   al, 1
        lmsw ax
        and  al, 0FEh
stuck:  lmsw ax

        mov  al, 0FEh   ; pulse the reset line
pulse:  out  64h, al
        hlt

back:   mov  ax, cs
        mov  ds, ax
        mov  ss, ax
        mov  sp, 0FFFEh
        sti
        mov  dx, offset hello
        mov  ah, 9
        int  21h
        mov  ax, 4C00h
        int  21h

hello   db   'Back in real mode$'

program ends
        end  start
