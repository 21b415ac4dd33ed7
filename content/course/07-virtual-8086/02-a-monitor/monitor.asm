; A monitor that plays the part of DOS.
%include "flat.inc"
%include "v86.inc"

main:    set_gate 13, monitor, INTERRUPT_GATE
         enter_v86 guest, 0x202         ; IOPL 0

         bits 16
guest:   cli
         mov  dl, 'O'
dos:     int  0x21
allow:   sti
         mov  dl, 'K'
         int  0x21
         hlt

         bits 32
monitor: add  esp, 4            ; the error code
         pushad
         push KERNEL_DATA
         pop  ds
find:    movzx esi, word [esp + 36]     ; CS
         shl  esi, 4
         add  esi, [esp + 32]           ; IP
decode:  mov  al, [esi]
         cmp  al, 0xFA
         je   do_cli
         cmp  al, 0xCD
         je   do_int
         cmp  al, 0xF4
         je   done
unknown: print " (guest stopped)"
done:    finish

do_cli:  mov  byte [guest_if], 0
         jmp  skip1
do_sti:  mov  byte [guest_if], 1
         jmp  skip1
do_int:  mov  al, dl
         call put_character
         inc  word [esp + 32]
skip1:   inc  word [esp + 32]
         popad
return:  iretd

guest_if: db  1

gdt:     flat_segments
gdt_end:
