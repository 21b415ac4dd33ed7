; Calls a task as if it were a procedure.
%include "flat.inc"
%include "tasks.inc"

main:    print "main "
ask:     call HELPER:0
back:    print "main "
         catch done
twice:   call HELPER:0
done:    finish

helper:  print "helper "
         cmp  ebx, 0
         jne  return
         inc  ebx
         catch return
recurse: call KERNEL_TSS:0
return:  iretd
         jmp  helper

helper_tss: task helper, 0x70000

gdt:     flat_segments
HELPER   equ  $ - gdt
         task_descriptor helper_tss
gdt_end:
