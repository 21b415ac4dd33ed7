; A DOS .EXE program. Ctrl+Enter assembles and runs it.

        .model small
        .386p
        .stack 256

        .data
message db   'Hello from TASM', 13, 10, '$'

        .code
start:  mov  ax, @data
        mov  ds, ax

        mov  ah, 09h
        mov  dx, offset message
        int  21h

        mov  ax, 4C00h
        int  21h
        end  start
