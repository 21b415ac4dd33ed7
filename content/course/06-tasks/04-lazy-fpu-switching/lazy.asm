; Two tasks, and one set of x87 registers.
%include "flat.inc"
%include "tasks.inc"

main:    set_gate 7, swap, INTERRUPT_GATE
         fninit
         fild dword [anns_number]
away:    jmp  BOB:0
back:    fistp dword [result]
         jmp  BOB:0
done:    finish

bob:     inc  ebx               ; no x87 needed yet
claim:   fild dword [bobs_number]
         jmp  KERNEL_TSS:0
packed:  movd mm0, ebx
         emms
         jmp  KERNEL_TSS:0

; The handler of #NM.
swap:    clts
         push eax
         mov  eax, [owner]
save:    fninit
         xor  eax, address(anns_fpu) ^ address(bobs_fpu)
         mov  [owner], eax
restore: frstor [eax]
         pop  eax
         iretd

anns_number: dd 111
bobs_number: dd 222
result:  dd   0
owner:   dd   anns_fpu

; FSAVE areas: control word, status, tags (all empty).
anns_fpu: dd  0x37F, 0, 0xFFFF
         times 108 - 12 db 0
bobs_fpu: dd  0x37F, 0, 0xFFFF
         times 108 - 12 db 0

bobs_tss: task bob, 0x70000

gdt:     flat_segments
BOB      equ  $ - gdt
         task_descriptor bobs_tss
gdt_end:
