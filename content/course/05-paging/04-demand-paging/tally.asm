; The page-fault handler takes a page fault.
%include "flat.inc"
%include "paging.inc"

WANTED   equ  0x200000
FAULTS   equ  0x201000

main:    set_gate 14, supply, INTERRUPT_GATE
         map_low_memory
         dec  dword [LOW_TABLE + 0x200 * 4]     ; P = 0
         dec  dword [LOW_TABLE + 0x201 * 4]
         enable_paging

touch:   mov  dword [WANTED], 1
         mov  ebx, [FAULTS]
done:    finish

supply:  push eax
         mov  eax, cr2
         shr  eax, 12
         or   byte [LOW_TABLE + eax * 4], PAGE_PRESENT
tally:   inc  dword [FAULTS]
         pop  eax
         add  esp, 4
         iretd

gdt:     flat_segments
gdt_end:
