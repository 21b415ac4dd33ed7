/**
 * Short sequences that protected-mode programs have in common. `_` stands for any name or number, and a
 * bar separates two lines. With the program's own lines, they say what is usual next to a line.
 */
export const IDIOMS = `
cli | xor ax, ax | mov ds, ax | mov es, ax | mov ss, ax | mov sp, 7C00h
mov ah, 2 | mov al, _ | mov ch, 0 | mov cl, 2 | mov dh, 0 | mov bx, 7E00h | int 13h
mov ax, _ | mov bx, _ | mov cx, 2 | xor dh, dh | int 13h
in al, 92h | or al, 2 | out 92h, al
in al, 70h | or al, 80h | out 70h, al
cli | lgdt [_] | lidt [_] | mov eax, cr0 | or al, 1 | mov cr0, eax | jmp 8:_
lgdt [_] | mov eax, cr0 | or eax, 1 | mov cr0, eax | db 0EAh | dw _ | dw _
smsw ax | or ax, 1 | lmsw ax
mov eax, cr0 | and al, 0FEh | mov cr0, eax | db 0EAh
mov eax, cr0 | and eax, 0FFFFFFFEh | mov cr0, eax
mov eax, cr0 | and eax, 7FFFFFFFh | mov cr0, eax
bits 32 | mov ax, 10h | mov ds, ax | mov es, ax | mov fs, ax | mov gs, ax | mov ss, ax | mov esp, _
mov ax, _ | mov ds, ax | mov ax, _ | mov ss, ax | mov ax, _ | mov es, ax
mov ds, ax | mov ss, ax
mov es, ax | mov ss, ax
mov ax, _ | mov fs, ax | mov ax, _ | mov gs, ax
push cs | pop ds | push ds | pop es
mov ax, cs | mov ds, ax
xor eax, eax | mov ax, cs | shl eax, 4 | add eax, _ | mov [_], ax | shr eax, 16 | mov [_], al
xor eax, eax | mov ax, ds | shl eax, 4 | mov [_], ax | rol eax, 16 | mov [_], al
xor eax, eax | mov ax, ss | shl eax, 4
movzx eax, ax | shl eax, 4
mov ax, _ | ltr ax
mov ax, _ | lldt ax
lidt [_] | sti
mov al, 11h | out 20h, al | out 0A0h, al | mov al, 20h | out 21h, al | mov al, 28h | out 0A1h, al
mov al, 20h | out 21h, al | mov al, 4 | out 21h, al | mov al, 1 | out 21h, al | mov al, 0FEh | out 21h, al
mov al, 4 | out 21h, al | mov al, 2 | out 0A1h, al | mov al, 1 | out 21h, al | out 0A1h, al
mov al, 0FFh | out 21h, al | out 0A1h, al
mov al, 8 | out 21h, al
mov al, 34h | out 43h, al | mov ax, _ | out 40h, al | mov al, ah | out 40h, al
mov al, 36h | out 43h, al
mov al, 20h | out 0A0h, al | out 20h, al
mov al, 20h | out 20h, al | pop eax | iretd
mov al, 20h | out 20h, al | pop ax | iret
cld | mov edi, _ | xor eax, eax | mov ecx, 1024 | rep stosd
mov edi, _ | mov eax, 3 | mov ecx, 1024 | stosd | add eax, 1000h | loop _
mov eax, _ | mov cr3, eax | mov eax, cr0 | or eax, 80000000h | mov cr0, eax
mov eax, cr3 | mov cr3, eax
mov eax, cr4 | or eax, _ | mov cr4, eax
mov eax, cr2 | shr eax, 12
push _ | push _ | pushfd | push _ | push _ | iretd
push 23h | push _ | push 202h | push 1Bh | push _ | iretd
popad | add esp, 4 | iretd
popad | add esp, 8 | iretd
popa | iret
push ebp | mov ebp, esp
push bp | mov bp, sp
pop ebp | ret
lodsb | test al, al | jz _
mov ax, 4C00h | int 21h
mov ah, 9 | int 21h
cli | hlt | jmp _
bits 16 | org 7C00h | cli
org 7C00h | bits 16
org 100h | jmp _
dq 0 | dq 00CF9A000000FFFFh | dq 00CF92000000FFFFh | dq 00CFFA000000FFFFh | dq 00CFF2000000FFFFh
dd 0 | dd 0 | dw 0FFFFh | dw 0 | db 0 | db 9Ah | db 0CFh | db 0 | dw 0FFFFh | dw 0 | db 0 | db 92h | db 0CFh | db 0
dw _ | dd _ | dw 0AA55h
lodsb | or al, al | jz _
xor edx, edx | div ebx
inc di | inc di
`;
