; Two ring 3 processes with their own page directories use one address, and yield by a system call.
cpu 486
org 0x7c00

user_base   equ 0x40000000
kstack_size equ 0x1000
pool        equ 0x20000

%macro gdt_entry 1
  dw 0xffff, 0
  db 0, %1, 0xcf, 0
%endmacro

bits 16
  xor ax, ax
  mov ds, ax
  mov es, ax
  mov ss, ax
  mov sp, $$
  mov ax, 0x203
  mov bx, $$ + 512
  mov cx, 2
  mov dh, 0
  int 0x13
  cli
  lgdt [gdt_info]
  mov eax, cr0
  or al, 1
  mov cr0, eax
  jmp 8:kinit
  times 510 - ($ - $$) db 0
  dw 0xaa55

bits 32
kinit:
  push 16
  pop ds
  mov ax, ds
  mov es, ax
  mov ss, ax
  mov esp, $$
  cld
  lidt [idt_info]
  mov ax, 40
  ltr ax

  call kalloc
  mov [kernel_pt], eax
  mov edi, eax
  mov eax, 3
  mov ecx, 256
.map:
  stosd
  add eax, 0x1000
  loop .map

  mov ebx, proc_a
  mov dl, 'a'
  call spawn
  mov ebx, proc_b
  mov dl, 'A'
  call spawn

  mov eax, [proc_a + 4]
  mov cr3, eax
  mov eax, cr0
  or eax, 0x80000000
  mov cr0, eax
  mov ebx, proc_a
  jmp resume

kalloc:                       ; returns a zeroed page in eax
  push edi
  mov edi, [brk]
  mov ecx, 1024
  xor eax, eax
  rep stosd
  xchg edi, [brk]
  mov eax, edi
  pop edi
  ret

spawn:                        ; ebx = process, dl = its first letter
  call kalloc
  mov [ebx + 4], eax
  mov ebp, eax
  mov eax, [kernel_pt]
  or al, 3
  mov [ebp], eax
  call kalloc
  lea ecx, [eax + 7]
  mov [ebp + (user_base >> 22) * 4], ecx
  mov ebp, eax
  call kalloc
  lea ecx, [eax + 7]
  mov [ebp], ecx
  mov edi, eax
  mov esi, user
  mov ecx, user_size
  rep movsb
  mov [eax + user.letter - user], dl

  call kalloc
  add eax, kstack_size
  mov [ebx + 8], eax
  mov dword [eax - 4], 0x23
  mov dword [eax - 8], user_base + 0x1000
  mov dword [eax - 12], 2
  mov dword [eax - 16], 0x1b
  mov dword [eax - 20], user_base
  mov dword [eax - 24], 0x23
  sub eax, 24 + 32
  mov [ebx], eax
  ret

syscall_entry:                ; al = a character, or 0 to exit
  push ds
  pusha
  push ss
  pop ds
  mov ebx, [running]
  mov [ebx], esp
  test al, al
  jz .exit
  out 0xe9, al
  jmp .next
.exit:
  dec dword [alive]
  jz halt
.next:
  mov ebx, [ebx + 12]
resume:
  mov [running], ebx
  mov eax, [ebx + 4]
  mov cr3, eax
  mov eax, [ebx + 8]
  mov [tss + 4], eax
  mov esp, [ebx]
  popa
  pop ds
  iret

trap:
  mov al, '!'
  out 0xe9, al
halt:
  hlt
  jmp halt

user:
  mov ecx, 5
.again:
  mov al, [user_base + .letter - user]
  call .write
  inc byte [user_base + .letter - user]
  loop .again
  mov al, 0
.write:
  int 0x30
  ret
.letter: db 0
user_size equ $ - user

brk:       dd pool
kernel_pt: dd 0
running:   dd 0
alive:     dd 2
proc_a:    dd 0, 0, 0, proc_b   ; esp, cr3, top of the kernel stack, next
proc_b:    dd 0, 0, 0, proc_a

tss: dd 0, 0, 16
  times 23 dd 0

gdt: dq 0
  gdt_entry 0x9a
  gdt_entry 0x92
  gdt_entry 0xfa
  gdt_entry 0xf2
  dw 0x67, tss, 0x8900, 0
gdt_info:
  dw $ - gdt - 1
  dd gdt

idt: times 0x30 dw trap, 8, 0x8e00, 0
  dw syscall_entry, 8, 0xee00, 0
idt_info:
  dw $ - idt - 1
  dd idt
  times 2048 - ($ - $$) db 0
