; Exactly eight bytes with a count, a reader that shifts them down, and a specific end of interrupt.
%include "flat.inc"
FIRST_VECTOR equ 0x20 ; @variant

main:    set_gate 0x80, take, TRAP_GATE
         set_gate FIRST_VECTOR + 1, put, INTERRUPT_GATE
         mov  esi, setup
.next:   lodsw
         movzx edx, ah
         out  dx, al
         cmp  esi, setup_end
         jb   .next
         sti
         finish

put:     pushad
         mov  al, 0x61
         out  0x20, al
         in   al, 0x64
         test al, 1
         jz   .done
         in   al, 0x60
         cmp  al, 0x80
         jae  .done
         mov  edi, [count]
         cmp  edi, 8
         je   .done
         add  edi, keys
         stosb
         inc  dword [count]
.done:   popad
         iretd

take:    cli
         mov  eax, [count]
         test eax, eax
         jz   .done
         movzx eax, byte [keys]
         push esi
         push edi
         push ecx
         mov  edi, keys
         lea  esi, [edi + 1]
         mov  ecx, 7
         rep  movsb
         dec  dword [count]
         pop  ecx
         pop  edi
         pop  esi
.done:   iretd

; Each pair is a byte and its port.
setup:   db   0x11, 0x20, FIRST_VECTOR, 0x21, 4, 0x21, 1, 0x21, 0xFD, 0x21
         db   0x11, 0xA0, FIRST_VECTOR + 8, 0xA1, 2, 0xA1, 1, 0xA1, 0xFF, 0xA1
setup_end:
keys:    times 8 db 0
count:   dd   0

gdt:     flat_segments
gdt_end:
