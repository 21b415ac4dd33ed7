; Two ways for ring 3 to call the kernel.
%include "flat.inc"

main:    set_gate 0x80, service, TRAP_GATE | RING3
         xor  edx, edx
         mov  ecx, 0x174        ; SYSENTER's CS,
         mov  eax, KERNEL_CODE
         wrmsr
         inc  ecx               ; its ESP
         mov  eax, KERNEL_STACK
         wrmsr
         inc  ecx               ; and its EIP
         mov  eax, quick
         wrmsr
         enter_ring3 user

user:    mov  ebx, 21
ask:     int  0x80
answer:  mov  esi, eax

         catch hurry
fake:    int  14

hurry:   mov  ecx, esp
         mov  edx, done
rush:    sysenter
done:    finish

; Doubles EBX into EAX, and keeps the rest.
service: pushad
double:  lea  eax, [ebx * 2]
         popad
return:  iretd

quick:   lea  edi, [ebx * 2]
depart:  sysexit

gdt:     flat_segments
gdt_end:
