; Hardware watchpoints, with a count of hits for each.
%include "flat.inc"

LOG      equ  0x200000 ; @variant four counts, and then an address

main:    set_gate 1, on_debug, INTERRUPT_GATE
         mov  eax, variable
         mov  ebx, 2
         mov  ecx, 4
         call set_watch
         inc  dword [variable]
         print_hex [LOG + 2 * 4]
         finish

set_watch:
         pushad
         call [.loads + ebx * 4]
         lea  eax, [ecx * 4 - 4 + 1]    ; LEN is the length less one; R/W is 01
         lea  ecx, [ebx * 4 + 16]
         mov  esi, 0xF
         shl  esi, cl
         not  esi
         shl  eax, cl
         mov  edx, dr7
         and  edx, esi
         or   edx, eax
         add  ebx, ebx
         bts  edx, ebx
         mov  dr7, edx
         popad
         ret

.loads:  dd   .dr0, .dr1, .dr2, .dr3
.dr0:    mov  dr0, eax
         ret
.dr1:    mov  dr1, eax
         ret
.dr2:    mov  dr2, eax
         ret
.dr3:    mov  dr3, eax
         ret

on_debug:
         pushad
         mov  eax, [esp + 32]
         mov  [LOG + 16], eax
         mov  eax, dr6
         xor  ebx, ebx
.next:   shr  eax, 1
         adc  dword [LOG + ebx * 4], 0
         inc  ebx
         cmp  ebx, 4
         jb   .next
         mov  eax, 0xFFFF0FF0
         mov  dr6, eax
         popad
         iretd

         align 4
variable: dd  0

gdt:     flat_segments
gdt_end:
