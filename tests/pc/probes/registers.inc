; `changes` calls a service with a mark in every register, and shows which came back changed. Each
; bit of the answer stands for a word of the frame below: bit 0 is DI and bit 15 the high half of EAX.
; AX and ESP are left out. The second answer is the same for GS, FS, ES and DS.

%macro changes 6                ; name, vector, AX, BX, CX, DX
        mov  byte [compare_registers.call + 1], %2
        mov  eax, 0xA1A10000 + %3
        mov  ebx, 0xB1B10000 + %4
        mov  ecx, 0xC1C10000 + %5
        mov  edx, 0xD1D10000 + %6
        call compare_registers
        show_bits {%1, "-changes"}, ax, 0xBF3F
        shr  eax, 16
        show {%1, "-changes-segments"}, ax
%endmacro
%macro push_frame 0
        push ds
        push es
        push fs
        push gs
        pushad
%endmacro
FRAME_SIZE equ 40

compare_registers:
        push 0x1111
        pop  fs
        push 0x2222
        pop  gs
        mov  esi, 0x51515100
        mov  edi, 0x52525200
        mov  ebp, 0x53535300
        push_frame
.call:  int  0
        push_frame
        mov  bp, sp
        xor  eax, eax
        mov  si, FRAME_SIZE - 2
.word:  mov  dx, [bp + si]
        xor  dx, [bp + si + FRAME_SIZE]
        neg  dx
        adc  eax, eax
        sub  si, 2
        jnc  .word
        add  sp, 2 * FRAME_SIZE
        push cs
        pop  ds
        push cs
        pop  es
        ret
