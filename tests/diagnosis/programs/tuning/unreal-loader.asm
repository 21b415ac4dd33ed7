; Uses unreal mode to move a kernel to 1 MB a sector at a time, then runs it to count primes.
buffer  equ 0x0600
target  equ 0x100000
count   equ 2

section mbr vstart=0x7c00
use16
  jmp 0:init
init:
  mov ax,cs
  mov ds,ax
  mov es,ax
  mov ss,ax
  mov sp,0x7bf0
  mov [disk],dl
  cld

  in al,0x92
  or al,2
  and al,0xfe
  out 0x92,al

  cli
  push ds
  push es
  lgdt [gdtinfo]
  mov eax,cr0
  or al,1
  mov cr0,eax
  jmp short $+2
  mov bx,0x10
  mov ds,bx
  mov es,bx
  and al,0xfe
  mov cr0,eax
  pop es
  pop ds
  sti

  mov edi,target
  mov cx,count
load:
  push cx
  push edi
  mov ax,0x0201
  mov bx,buffer
  movzx cx,byte [sector]
  movzx dx,byte [disk]
  int 0x13
  jc failed
  pop edi
  mov esi,buffer
  mov ecx,512/4
  a32 rep movsd
  inc byte [sector]
  pop cx
  loop load

  cli
  lgdt [gdtinfo]
  mov eax,cr0
  or al,1
  mov cr0,eax
  jmp dword 8:target

failed:
  mov ax,0x0e45
  int 0x10
  jmp $

disk   db 0
sector db 2
gdtinfo dw gdt.end-gdt-1
        dd gdt
gdt  dd 0,0
     db 0xff,0xff,0,0,0,0x9a,0xcf,0
     db 0xff,0xff,0,0,0,0x92,0xcf,0
.end:
  times 510-($-$$) db 0
  dw 0xaa55

section kernel follows=mbr vstart=target
use32
limit equ 2000
sieve equ 0x200000
  mov ax,0x10
  mov ds,ax
  mov es,ax
  mov ss,ax
  mov esp,0x180000
  mov edi,sieve
  mov ecx,limit
  mov al,1
  rep stosb
  xor ebp,ebp
  mov esi,2
candidate:
  cmp byte [sieve+esi],0
  je .skip
  inc ebp
  mov edi,esi
.strike:
  mov byte [sieve+edi],0
  add edi,esi
  cmp edi,limit
  jb .strike
.skip:
  inc esi
  cmp esi,limit
  jb candidate
  call report
  jmp $

  times 512-($-$$) db 0
report:
  mov eax,ebp
  mov edi,text.last
  mov ecx,10
.more:
  cdq
  div ecx
  add dl,'0'
  mov [edi],dl
  dec edi
  test eax,eax
  jnz .more
  mov esi,text
  mov ecx,text.size
  mov dx,0xe9
  rep outsb
  ret
text db 'primes:    '
.last db ' ',10
.size equ $-text
  times count*512-($-$$) db 0
