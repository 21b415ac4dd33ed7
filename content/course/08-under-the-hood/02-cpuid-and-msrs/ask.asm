; Asks the processor what it is, and what time it is.
%include "flat.inc"

main:    pushfd
         pop  eax
         btc  eax, 21           ; ID
         push eax
toggle:  popfd

         xor  eax, eax
vendor:  cpuid
         mov  eax, 1
feature: cpuid
wants:   test edx, 1 << 25
         jz   set_clock
         print "MMX is here", NEWLINE

set_clock:
         mov  ecx, 0x10         ; the counter's MSR
         xor  edx, edx
         mov  eax, 0xFFFFFFF0
wind:    wrmsr
         mov  ecx, 100
spin:    loop spin
read:    rdtsc

         mov  eax, 1 << 2       ; TSD
         mov  cr4, eax
         enter_ring3 user
user:    cpuid
         catch done
peek:    rdtsc
done:    finish

gdt:     flat_segments
gdt_end:
