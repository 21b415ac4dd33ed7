; Sends echo commands to the keyboard, and takes the answers from a queue that the IRQ 1 handler fills.
.386p

seg_desc struc
  s_limit dw 0ffffh
  s_base  dw 0
  s_mid   db 0
  s_type  db 92h
  s_flags db 0
  s_high  db 0
seg_desc ends

int_desc struc
  i_off   dw 0
  i_sel   dw 8
  i_zero  db 0
  i_type  db 8eh
  i_high  dw 0
int_desc ends

QUEUE_SIZE equ 4

stack_s segment stack use16
  db 512 dup(?)
stack_s ends

data_s segment use16
  gdt      seg_desc <0,0,0,0>
  pm_code  seg_desc <,,,9ah,40h>
  rm_code  seg_desc <,,,9ah>
  pm_data  seg_desc <>
  pm_stack seg_desc <>
  screen   seg_desc <3999,8000h,0bh>
  gdt_reg  dw 47
  gdt_lin  dd ?

  idt      int_desc 33 dup(<>)
  kbd_gate int_desc <>
  idt_reg  dw 34*8-1
  idt_lin  dd ?
  ivt_reg  dw 1023
           dd 0

  queue    db QUEUE_SIZE dup(?)
  head     dd 0
  tail     dd 0
  masks    db ?
  hex_tab  db '0123456789ABCDEF'
data_s ends

pm_s segment use32
  assume cs:pm_s, ds:data_s
unexpected:
  mov dword ptr es:[160], 0c720c45h
  mov word ptr es:[164], 0c72h
  cli
  hlt

keyboard_isr proc
  push eax
  push ebx
  in al, 60h
  mov ebx, head
  mov queue[ebx], al
  inc ebx
  and ebx, QUEUE_SIZE-1
  mov head, ebx
  mov al, 20h
  out 20h, al
  pop ebx
  pop eax
  iretd
keyboard_isr endp

get_byte proc
  mov ebx, tail
empty:
  cmp ebx, head
  je empty
  mov al, queue[ebx]
  inc ebx
  and ebx, QUEUE_SIZE-1
  mov tail, ebx
  ret
get_byte endp

show_byte proc
  push ecx
  mov ecx, 2
  mov dl, al
nibble:
  rol dl, 4
  movzx eax, dl
  and al, 15
  mov al, hex_tab[eax]
  mov es:[edi], al
  add edi, 2
  loop nibble
  add edi, 2
  pop ecx
  ret
show_byte endp

pm_main:
  mov ax, 24
  mov ds, ax
  mov ax, 32
  mov ss, ax
  mov ax, 40
  mov es, ax
  xor edi, edi
  mov ecx, 6
  sti
ask:
  in al, 64h
  test al, 10b
  jnz ask
  mov al, 0eeh
  out 60h, al
  call get_byte
  call show_byte
  loop ask
  cli
  db 0eah
  dd offset go_back
  dw 16
pm_s ends

rm_s segment use16
  assume cs:rm_s, ds:data_s, ss:stack_s

load_base macro descriptor, paragraph
  mov eax, paragraph
  shl eax, 4
  mov descriptor.s_base, ax
  rol eax, 16
  mov descriptor.s_mid, al
endm

remap proc
  mov dx, 20h
  mov al, 00010001b
  out dx, al
  inc dx
  mov al, ah
  out dx, al
  mov al, 00000100b
  out dx, al
  mov al, 00000001b
  out dx, al
  mov al, bl
  out dx, al
  ret
remap endp

entry_point:
  push data_s
  pop ds
  load_base pm_code, pm_s
  load_base rm_code, rm_s
  load_base pm_stack, stack_s
  load_base pm_data, data_s
  rol eax, 16
  mov gdt_lin, eax
  add eax, offset idt
  mov idt_lin, eax
  mov eax, offset keyboard_isr
  mov kbd_gate.i_off, ax

  cli
  in al, 21h
  mov masks, al
  mov ah, 20h
  mov bl, 11111101b
  call remap
  lgdt fword ptr gdt_reg
  lidt fword ptr idt_reg
  mov eax, cr0
  or eax, 1
  mov cr0, eax
  db 66h, 0eah
  dd offset pm_main
  dw 8

go_back:
  push ds
  pop es
  mov eax, cr0
  btr eax, 0
  mov cr0, eax
  db 0eah
  dw offset dos_again
  dw rm_s
dos_again:
  mov ax, stack_s
  mov ss, ax
  mov ax, data_s
  mov ds, ax
  lidt fword ptr ivt_reg
  mov ah, 8
  mov bl, masks
  call remap
  sti
  mov ax, 4c00h
  int 21h
rm_s ends
end entry_point
