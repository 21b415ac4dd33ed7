; Takes gates away, and then needs them.
%include "flat.inc"

%macro remove_gate 1
         and  byte [idt + %1 * 8 + 5], ~PRESENT
%endmacro

main:    set_gate 0, mend, INTERRUPT_GATE
usual:   div  ebx               ; EBX is 0

careless:
         remove_gate 6          ; #UD
         catch worse
mild:    ud2

worse:   remove_gate 13         ; #GP
         set_gate 8, last_words, INTERRUPT_GATE
         mov  ax, 0x1230
serious: mov  fs, ax

last_words:
         print "Double fault", NEWLINE
reckless:
         remove_gate 8          ; #DF
fatal:   mov  fs, ax

mend:    inc  ebx
         iretd

gdt:     flat_segments
gdt_end:
