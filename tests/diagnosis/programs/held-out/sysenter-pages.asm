; Maps a kernel page and a user page of 4 MB each, and serves a user program through SYSENTER.
[BITS 16]
[ORG 0x7C00]

USER_BASE       equ 0x08000000
USER_PHYS       equ 0x00400000
PD              equ 0x9000
MSR_SEP_CS      equ 0x174
MSR_SEP_ESP     equ 0x175
MSR_SEP_EIP     equ 0x176

real_start:
  cli
  cld
  xor ax, ax
  mov ds, ax
  mov es, ax
  mov ss, ax
  mov sp, 0x7000
  mov ah, 2
  mov al, 1
  mov ch, 0
  mov cl, 2
  mov dh, 0
  mov bx, 0x7E00
  int 0x13

  lgdt [GDT.Pointer]
  mov eax, cr0
  or eax, 1
  mov cr0, eax
  jmp GDT.KernelCode:prot_start

; SYSENTER and SYSEXIT need the four descriptors in this order.
GDT:
  .Null:       equ $ - GDT
    dq 0
  .KernelCode: equ $ - GDT
    dq 0x00CF9A000000FFFF
  .KernelData: equ $ - GDT
    dq 0x00CF92000000FFFF
  .UserCode:   equ $ - GDT
    dq 0x00CFFA000000FFFF
  .UserData:   equ $ - GDT
    dq 0x00CFF2000000FFFF
  .Pointer:
    dw $ - GDT - 1
    dd GDT

[BITS 32]
prot_start:
  mov ax, GDT.KernelData
  mov ss, ax
  mov esp, 0x7000
  mov ax, GDT.UserData | 3
  mov ds, ax
  mov es, ax

  mov edi, PD
  xor eax, eax
  mov ecx, 1024
  rep stosd
  mov dword [PD], 0x83                                  ; 4 MB, writable, present
  mov dword [PD + (USER_BASE >> 22) * 4], USER_PHYS | 0x87

  mov eax, cr4
  or eax, 1 << 4                                        ; PSE
  mov cr4, eax
  mov eax, PD
  mov cr3, eax
  mov eax, cr0
  or eax, 1 << 31
  mov cr0, eax

  mov esi, user_image
  mov edi, USER_BASE
  mov ecx, user_image_end - user_image
  rep movsb

  xor edx, edx
  mov ecx, MSR_SEP_CS
  mov eax, GDT.KernelCode
  wrmsr
  mov ecx, MSR_SEP_ESP
  mov eax, esp
  wrmsr
  mov ecx, MSR_SEP_EIP
  mov eax, syscall_entry
  wrmsr

  mov edx, USER_BASE
  mov ecx, USER_BASE + 0x10000
  sysexit

; eax = number, ebx = argument, ecx = user stack, edx = where to go on
syscall_entry:
  push ecx
  push edx
  cmp eax, 2
  jae .bad
  call [syscall_table + eax * 4]
.bad:
  pop edx
  pop ecx
  sysexit

sys_puts:
  mov edx, [vga]
.char:
  mov al, [ebx]
  test al, al
  jz .end
  mov ah, 0x1F
  mov [edx], ax
  add edx, 2
  inc ebx
  jmp .char
.end:
  mov [vga], edx
  ret

sys_exit:
  hlt
  jmp sys_exit

syscall_table: dd sys_puts, sys_exit
vga:           dd 0xB8000

times 510 - ($ - $$) db 0
dw 0xAA55

%define U(label) (label - user_image + USER_BASE)

user_image:
  mov eax, 27                   ; how many Collatz steps to reach 1?
  xor esi, esi
.step:
  inc esi
  test al, 1
  jz .even
  lea eax, [eax * 3 + 1]
  jmp .step
.even:
  shr eax, 1
  cmp eax, 1
  jne .step

  mov eax, esi
  mov edi, U(digits) + 2
  mov bl, 10
.digit:
  div bl
  add [edi], ah
  dec edi
  and ax, 0xFF
  jnz .digit

  mov eax, 0
  mov ebx, U(message)
  call do_syscall
  mov eax, 1
  call do_syscall

do_syscall:
  mov ecx, esp
  mov edx, U(.back)
  sysenter
.back:
  ret

message: db "steps: "
digits:  db "000", 0
user_image_end:

times 1024 - ($ - $$) db 0
