; Two switches that fail, one early and one late.
%include "flat.inc"
%include "tasks.inc"

main:    catch spoil
third:   jmp  PANG:0

spoil:   mov  word [pung_tss + TSS_DS], 0x1230
         catch done
spoilt:  jmp  PUNG:0
done:    finish

pang:    print "pang", NEWLINE
         jmp  KERNEL_TSS:0
pung:    print "pung"
         finish

pang_tss: task pang, 0x70000
pung_tss: task pung, 0x60000

gdt:     flat_segments
LAST     equ  0x60      ; pang's limit
PANG     equ  $ - gdt
         descriptor address(pang_tss), LAST, TSS_TYPE
PUNG     equ  $ - gdt
         task_descriptor pung_tss
gdt_end:
