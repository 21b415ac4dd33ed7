; Wants to count every call to DOS.
        .386

program segment use16
        assume cs:program, ds:program
        org  100h

start:  xor  ax, ax
        mov  es, ax
aim:    mov  bx, 21h * 2
        mov  eax, es:[bx]
        mov  previous, eax
        cli
        mov  word ptr es:[bx], offset spy
        mov  word ptr es:[bx + 2], cs
        sti

        mov  ah, 2
        mov  dl, 'O'
        int  21h
        mov  ah, 2
        mov  dl, 'K'
        int  21h

done:   mov  eax, previous
        mov  es:[bx], eax
        mov  ax, 4C00h
        int  21h

spy:    inc  cs:calls
        jmp  cs:previous

previous dd  0
calls   db   0

program ends
        end  start
