; Two tasks take turns.
%include "flat.inc"
%include "tasks.inc"

main:    mov  ax, PING
name:    ltr  ax
begin:   mov  ebx, 0xAAAA
         print "ping "
away:    jmp  PONG:0
back:    print "ping "
again:   jmp  PONG:0
done:    finish

pong:    mov  ebx, 0xBBBB
         print "pong "
space:   mov  eax, 0x5000
         mov  cr3, eax
home:    jmp  PING:0
resumed: print "pong again"
         jmp  PING:0

ping_tss: task 0, 0
pong_tss: task pong, 0x70000

gdt:     flat_segments
PING     equ  $ - gdt
         task_descriptor ping_tss
PONG     equ  $ - gdt
         task_descriptor pong_tss
gdt_end:
