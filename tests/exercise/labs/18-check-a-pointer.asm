; Reads the descriptor itself, with no VERW, ARPL or LSL.
%include "flat.inc"
VECTOR equ 0x31 ; @variant

main:    set_gate VECTOR, store, INTERRUPT_GATE | RING3
         enter_ring3 user
user:    finish

store:   pushad
         push es
         mov  dword [esp + 32], 0
         test dl, 4
         jnz  .leave
         mov  esi, edx
         and  esi, 0xFFF8
         jz   .leave
         cmp  esi, gdt_end - gdt
         jae  .leave
         mov  al, [gdt + esi + 5]
         and  al, 0x7A
         cmp  al, 0x72
         jne  .leave
         mov  edi, [gdt + esi + 4]
         and  edi, 0xF0000
         mov  di, [gdt + esi]
         test byte [gdt + esi + 6], 0x80
         jz   .bytes
         shl  edi, 12
         or   edi, 0xFFF
.bytes:  mov  eax, ebx
         add  eax, 3
         jc   .leave
         cmp  eax, edi
         ja   .leave
         mov  es, dx
         mov  edi, ebx
         mov  eax, ecx
         stosd
         inc  dword [esp + 32]
.leave:  pop  es
         popad
         iretd

gdt:     flat_segments
         descriptor 0x200000, 0xFF, DATA | RING3
gdt_end:
