; Finds out who is changing a variable.
%include "flat.inc"

main:    set_gate 1, debugger, INTERRUPT_GATE
         mov  eax, total
         mov  dr0, eax
         mov  eax, routine
         mov  dr1, eax
arm:     mov  eax, 0x000D0005
         mov  dr7, eax

reader:  mov  ebx, [total]
writer:  mov  byte [total + 2], 9
later:   call routine

trace:   pushfd
         or   dword [esp], 0x100        ; TF
         popfd
one:     inc  ecx
two:     inc  ecx

         mov  eax, limit
         mov  dr0, eax
rearm:   mov  eax, 0x000D0001
         mov  dr7, eax
snoop:   mov  edx, [limit]
done:    finish

routine: ret

debugger:
         push eax
         print "#DB before "
         print_hex [esp + 4]
         mov  eax, dr6
         print ", DR6 "
         print_hex eax
         print NEWLINE
forget:  mov  eax, 0xFFFF0FF0
         mov  dr6, eax
resume:  or   dword [esp + 12], 1 << 16 ; RF on
         and  dword [esp + 12], ~0x100  ; TF off
         pop  eax
         iretd

         align 4
total:   dd   0
limit:   dd   100

gdt:     flat_segments
gdt_end:
