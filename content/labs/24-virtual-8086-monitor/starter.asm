; A monitor for real-mode code.
%include "flat.inc"
%include "v86.inc"

OURS     equ  0x60 ; @variant the guest's own vector

; The frame, after the monitor's PUSHAD.
%define GUEST_IP    ebp + 32
%define GUEST_CS    ebp + 36
%define GUEST_FLAGS ebp + 40
%define GUEST_SP    ebp + 44
%define GUEST_SS    ebp + 48

main:    set_gate 13, monitor, INTERRUPT_GATE
         enter_v86 guest, 0x202

         bits 16
guest:   mov  dword [OURS * 4], greet
parked:  hlt

greet:   inc  cx
         iret

         bits 32
monitor: add  esp, 4            ; the error code
         pushad
         mov  ebp, esp
         push KERNEL_DATA
         pop  ds
         movzx esi, word [GUEST_CS]
         shl  esi, 4
         add  esi, [GUEST_IP]
         mov  al, [esi]
         ; Compare AL with each opcode, and imitate it.

         print "The guest has stopped"
         finish

resume:  popad
         iretd

gdt:     flat_segments
gdt_end:
