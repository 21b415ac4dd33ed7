; Three exceptions, and where each comes back to.
%include "flat.inc"

main:    set_gate 0, on_divide, INTERRUPT_GATE
         set_gate 4, on_overflow, INTERRUPT_GATE

         mov  eax, 84
divide:  div  ebx               ; EBX is 0
         print_hex eax
         print NEWLINE

         mov  al, 127
         add  al, 1
check:   into

picky:   mov  eax, cr0
         or   eax, 1 << 18      ; AM
         mov  cr0, eax
         enter_ring3 user
user:    catch done
         pushfd
         or   dword [esp], 1 << 18      ; AC
         popfd
crooked: mov  eax, [0x20002]
done:    finish

on_divide:
         mov  ebx, 2
retry:   iretd

on_overflow:
         print "Overflow", NEWLINE
         iretd

gdt:     flat_segments
gdt_end:
