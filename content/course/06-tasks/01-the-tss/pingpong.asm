; Two tasks take turns.
%include "flat.inc"
%include "tasks.inc"

main:    mov  ebx, 0xAAAA
         print "ping "
away:    jmp  PONG:0
back:    print "ping "
again:   jmp  PONG:0
         catch done
third:   jmp  PANG:0
done:    finish

pong:    mov  ebx, 0xBBBB
         print "pong "
home:    jmp  KERNEL_TSS:0
resumed: print "pong again", NEWLINE
         jmp  KERNEL_TSS:0

pang:    print "pang"
         jmp  KERNEL_TSS:0

pong_tss: task pong, 0x70000
pang_tss: task pang, 0x60000

gdt:     flat_segments
PONG     equ  $ - gdt
         task_descriptor pong_tss
PANG     equ  $ - gdt
small:   descriptor address(pang_tss), 0x60, TSS_TYPE
gdt_end:
