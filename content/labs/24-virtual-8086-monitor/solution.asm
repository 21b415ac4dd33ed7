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
         inc  word [GUEST_IP]
         cmp  al, 0xFA
         je   do_cli
         cmp  al, 0xFB
         je   do_sti
         cmp  al, 0x9C
         je   do_pushf
         cmp  al, 0x9D
         je   do_popf
         cmp  al, 0xCD
         je   do_int
         cmp  al, 0xCF
         je   do_iret
         print "The guest has stopped"
         finish

resume:  popad
         iretd

do_int:  call push_flags
         mov  ax, [GUEST_CS]
         call push_ax
         mov  ax, [GUEST_IP]
         inc  ax
         call push_ax
         movzx ebx, byte [esi + 1]
         mov  eax, [ebx * 4]
         mov  [GUEST_IP], ax
         shr  eax, 16
         mov  [GUEST_CS], ax
do_cli:  mov  word [guest_if], 0
         jmp  resume
do_sti:  mov  word [guest_if], 0x200
         jmp  resume
do_pushf:
         call push_flags
         jmp  resume
do_iret: call pop_ax
         mov  [GUEST_IP], ax
         call pop_ax
         mov  [GUEST_CS], ax
do_popf: call pop_ax
         mov  bx, ax
         and  bx, 0x200
         mov  [guest_if], bx
         and  ax, 0x0CD5        ; OF, DF, SF, ZF, AF, PF, CF
         and  word [GUEST_FLAGS], ~0x0CD5
         or   [GUEST_FLAGS], ax
         jmp  resume

push_flags:
         mov  ax, [GUEST_FLAGS]
         and  ax, ~0x200
         or   ax, [guest_if]
push_ax: sub  word [GUEST_SP], 2
         call top
         mov  [edi], ax
         ret
pop_ax:  call top
         mov  ax, [edi]
         add  word [GUEST_SP], 2
         ret

; EDI = the linear address of the guest's SS:SP.
top:     movzx edi, word [GUEST_SS]
         shl  edi, 4
         movzx edx, word [GUEST_SP]
         add  edi, edx
         ret

guest_if: dw  0x200

gdt:     flat_segments
gdt_end:
