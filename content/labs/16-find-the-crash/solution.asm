; A kernel with three mistakes.
%include "flat.inc"

BONUS    equ  25 ; @variant what the system call adds

main:    mov  ax, OUR_TSS
         ltr  ax
         set_gate 13, on_gp, INTERRUPT_GATE
         set_gate 0x30, service, TRAP_GATE | RING3
         enter_ring3 user

user:    mov  eax, 0x100
         int  0x30
         hlt
         print_hex eax
         finish

service: add  eax, BONUS
         iretd

; Skips a HLT. Any other #GP is reported.
on_gp:   push eax
         mov  eax, [esp + 8]
         cmp  byte [ss:eax], 0xF4
         pop  eax
         jne  exception_stubs + 13 * STUB_SIZE
         inc  dword [esp + 4]
         add  esp, 4
         iretd

our_tss: dd   0
         dd   KERNEL_STACK, KERNEL_DATA
         times 0x66 - 12 db 0
         dw   0x68

gdt:     flat_segments
OUR_TSS  equ  $ - gdt
         descriptor address(our_tss), 0x67, TSS_TYPE
gdt_end:
