; Feels for the edges of three segments.
%include "flat.inc"

main:    mov  ax, SMALL
         mov  fs, ax
inside:  mov  al, [fs:0x04]
last:    mov  al, [fs:0x0F]
         catch coarse
across:  mov  eax, [fs:0x0D]

coarse:  mov  ax, LARGE
         mov  fs, ax
measure: lsl  ebx, eax

down:    mov  ax, DOWNWARD
         mov  fs, ax
         catch high
low:     mov  al, [fs:0x0FFF]
high:    mov  al, [fs:0x1000]
         catch done
grow:    mov  dword [fs:0x0FFC], 1
done:    finish

gdt:     flat_segments
SMALL    equ  $ - gdt
small:   descriptor 0x20000, 0x0F, DATA
LARGE    equ  $ - gdt
large:   descriptor 0x20000, 0x0F, DATA, PAGES
EDGE     equ  0x0FFF    ; the next limit
DOWNWARD equ  $ - gdt
         descriptor 0x20000, EDGE, DATA | EXPAND_DOWN
gdt_end:
