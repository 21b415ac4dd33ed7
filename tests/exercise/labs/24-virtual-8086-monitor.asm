; A table of routines, the guest's flag as a byte, and its SP kept in DI while the monitor works.
%include "flat.inc"
%include "v86.inc"
OURS equ 0x60 ; @variant

main:    set_gate 13, monitor, INTERRUPT_GATE
         enter_v86 guest, 0x202

         bits 16
guest:   mov  dword [OURS * 4], greet
parked:  hlt
greet:   inc  cx
         iret

         bits 32
; EBX is the guest's IP, EDX its CS, ESI its SS times 16 and EDI its SP.
monitor: pushad
         lea  ebp, [esp + 36]
         mov  ax, ss
         mov  ds, ax
         movzx ebx, word [ebp]
         movzx edx, word [ebp + 4]
         movzx edi, word [ebp + 12]
         movzx esi, word [ebp + 16]
         shl  esi, 4
         call fetch
         mov  ecx, 6
.find:   cmp  al, [opcodes + ecx - 1]
         je   .found
         loop .find
         finish
.found:  call [routines + ecx * 4 - 4]
         mov  [ebp], bx
         mov  [ebp + 4], dx
         mov  [ebp + 12], di
         popad
         add  esp, 4
         iretd

fetch:   imul eax, edx, 16
         movzx eax, byte [eax + ebx]
         inc  bx
         ret
on_int:  call fetch
         mov  ecx, [eax * 4]
         call on_pushf
         mov  eax, edx
         call put
         mov  eax, ebx
         call put
         mov  bx, cx
         shr  ecx, 16
         mov  edx, ecx
on_cli:  mov  byte [enabled], 0
         ret
on_sti:  mov  byte [enabled], 1
         ret
on_pushf:
         mov  eax, [ebp + 8]
         cmp  byte [enabled], 0
         jne  put
         btr  eax, 9
put:     sub  di, 2
         mov  [esi + edi], ax
         ret
on_iret: call get
         mov  ebx, eax
         call get
         mov  edx, eax
on_popf: call get
         bt   eax, 9
         setc [enabled]
         xor  eax, [ebp + 8]
         and  eax, 0xCD5
         xor  [ebp + 8], eax
         ret
get:     movzx eax, word [esi + edi]
         add  di, 2
         ret

opcodes: db   0xFA, 0xFB, 0x9C, 0x9D, 0xCD, 0xCF
routines: dd  on_cli, on_sti, on_pushf, on_popf, on_int, on_iret
enabled: db   1

gdt:     flat_segments
gdt_end:
