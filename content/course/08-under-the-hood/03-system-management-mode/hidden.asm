; Plays both firmware and operating system.
%include "flat.inc"

SMBASE   equ  0x30000

main:    mov  esi, handler
         mov  edi, SMBASE + 0x8000
         mov  ecx, handler_end - handler
install: rep  movsb

system:  cli
         mov  eax, 0x11111111
         mov  ebx, 0x22222222
knock:   out  0xB2, al          ; the board raises an SMI
back:    print_hex eax
done:    finish

         bits 16
handler: mov  ebx, 0xDEAD
         mov  esi, SCREEN + 160
far_off: mov  word [esi], 0x4F00 + 'S'
answer:  mov  eax, 0x600D
resume:  rsm
handler_end:

gdt:     flat_segments
gdt_end:
