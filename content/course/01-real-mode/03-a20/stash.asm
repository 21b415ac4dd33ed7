; Keeps a word at 100000h. It has one mistake.
        .386

program segment use16
        assume cs:program
        org  100h

start:  in   al, 92h
        or   al, 2
open:   and  al, 0FCh
send:   out  92h, al

        mov  ax, 0FFFFh
        mov  es, ax
store:  mov  word ptr es:[10h], 1234h
done:   mov  ax, 4C00h
        int  21h

program ends
        end  start
