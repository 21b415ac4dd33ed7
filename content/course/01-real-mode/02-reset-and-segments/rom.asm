; A 64 KB ROM: the first code that the PC runs.
        bits 16

first:  mov  ax, 0xB800
        mov  ds, ax
left:   mov  word [0x0000], 0x1F00 + 'H'

        mov  ax, 0xB000
        mov  es, ax
right:  mov  word [es:0x8002], 0x1F00 + 'i'

        mov  ax, 0xB7F0
        mov  fs, ax
third:  mov  word [fs:0x0004], 0x1F00 + '!'
done:   hlt
        jmp  done

        times 0xFFF0 - ($ - $$) db 0xFF
reset:  jmp  0xF000:first
        times 0x10000 - ($ - $$) db 0xFF
