; Runs real-mode code under protected mode.
%include "flat.inc"
%include "v86.inc"

main:    set_gate 0x30, host, INTERRUPT_GATE | RING3
frame:   push dword 0           ; GS
         push dword 0           ; FS
         push dword 0           ; DS
         push dword 0           ; ES
         push dword 0           ; SS
         push dword GUEST_STACK
flags:   push dword VM | IOPL3 | 2
         push dword 0           ; CS
         push dword guest
go:      iretd

         bits 16
guest:   mov  ax, 0xB800
load:    mov  ds, ax
star:    mov  word [160], 0x1F2A
ask:     int  0x30
back:    finish

         bits 32
host:    nop
tally:   inc  dword [visits]
return:  iretd

visits:  dd   0

gdt:     flat_segments
gdt_end:
