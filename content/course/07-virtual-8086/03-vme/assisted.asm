; The processor does the monitor's dullest jobs.
%include "flat.inc"
%include "v86.inc"

VIF      equ  1 << 19

main:    mov  ax, GUEST_TSS
         ltr  ax
         mov  eax, 1            ; VME
         mov  cr4, eax
         mov  dword [0x60 * 4], own_handler
         mov  dword [0x61 * 4], own_handler
         set_gate 13, monitor, INTERRUPT_GATE
         enter_v86 guest, VIF | 0x202   ; IOPL 0

         bits 16
guest:   cli
look:    pushf
         pop  bx
quick:   int  0x60
slow:    int  0x61
allow:   sti
         hlt

own_handler:
         inc  cx
         iret

         bits 32
; First an interrupt "arrives". Then the guest is ready.
monitor: add  esp, 4
         bts  dword [esp + 8], 20       ; VIP
         jc   ready
         add  word [esp], 2     ; skip the INT
         iretd
ready:   print "The guest is ready for its interrupt"
done:    finish

guest_tss:
         dd   0, KERNEL_STACK, KERNEL_DATA
         times 0x66 - 12 db 0
         dw   ports - guest_tss
         times 12 db 0xFF       ; vectors 00 to 5F
redirect: db  0b11111110 ; vectors 67 to 60
         times 19 db 0xFF
ports:   db   0xFF

gdt:     flat_segments
GUEST_TSS equ $ - gdt
         descriptor address(guest_tss), ports - guest_tss, TSS_TYPE
gdt_end:
