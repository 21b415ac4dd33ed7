; Keeps all four watches in memory, and loads every debug register at each call.
%include "flat.inc"
LOG equ 0x200000 ; @variant

main:    set_gate 1, on_debug, TRAP_GATE
         finish

set_watch:
         push eax
         push edx
         mov  [places + ebx * 4], eax
         mov  al, [fields + ecx]
         mov  [kinds + ebx], al
         xor  edx, edx
%assign n 0
%rep 4
         mov  eax, [places + n * 4]
         mov  dr%[n], eax
         movzx eax, byte [kinds + n]
         shl  eax, 16 + n * 4
         jz   .unused%[n]
         lea  edx, [edx + eax + (1 << n * 2)]
.unused%[n]:
%assign n n + 1
%endrep
         mov  dr7, edx
         pop  edx
         pop  eax
         ret

on_debug:
         push dword [esp]
         pop  dword [LOG + 16]
         push eax
         push ecx
         mov  eax, dr6
         and  eax, 0xF
.next:   bsf  ecx, eax
         jz   .done
         btr  eax, ecx
         inc  dword [LOG + ecx * 4]
         jmp  .next
.done:   mov  dr6, eax
         pop  ecx
         pop  eax
         iretd

fields:  db   0, 0b0001, 0b0101, 0, 0b1101
kinds:   times 4 db 0
places:  times 4 dd 0

gdt:     flat_segments
gdt_end:
