; Ring 3 runs STI, with IOPL 0.
%include "flat.inc"

main:    mov  eax, 1 << 1       ; PVI
         mov  cr4, eax
         enter_ring3 user

user:    sti
         pushfd
         pop  ebx
done:    finish

gdt:     flat_segments
gdt_end:
