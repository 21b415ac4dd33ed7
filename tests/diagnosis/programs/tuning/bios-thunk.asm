; A 32-bit kernel drops to real mode for each BIOS call, to ask the memory size and to print it.
bits 16
org 0x7C00

%define SEG_CODE32 0x08
%define SEG_DATA32 0x10
%define SEG_CODE16 0x18
%define SEG_DATA16 0x20

%macro load_segments 1
    mov ax, %1
    mov ds, ax
    mov es, ax
    mov ss, ax
%endmacro

boot:
    load_segments 0
    mov sp, 0x6000
    mov si, packet
.read:
    mov ax, 0x0201
    mov bx, [si]
    mov cx, [si + 2]
    mov dh, 0
    int 13h
    add word [si], 512
    inc word [si + 2]
    dec byte [si + 4]
    jnz .read
    cli
    lgdt [g_GDTDesc]
    mov eax, cr0
    or al, 1
    mov cr0, eax
    jmp dword SEG_CODE32:KernelMain

packet: dw 0x7E00, 2, 2
    times 510-($-$$) db 0
    dw 0AA55h

bits 32
KernelMain:
    load_segments SEG_DATA32
    mov esp, 0x6000
    lidt [g_NoIDT]

    push 0
    push 0x12
    call BiosCall
    add esp, 8
    push eax
    call PutNumber
    mov dword [esp], g_Suffix
    call PutString
    pop eax
.forever:
    jmp .forever

;
; uint16_t BiosCall(uint8_t vector, uint16_t ax)
;
BiosCall:
    push ebp
    mov ebp, esp
    push ebx
    push esi
    mov al, [ebp + 8]
    mov [.vector], al
    mov ecx, [ebp + 12]
    jmp word SEG_CODE16:.pmode16

bits 16
.pmode16:
    load_segments SEG_DATA16
    mov eax, cr0
    and al, ~1
    mov cr0, eax
    jmp 0:.rmode
.rmode:
    load_segments 0
    lidt [g_RealIDT]
    sti
    mov ax, cx
    mov bx, 7
    db 0xCD
.vector:
    db 0
    mov cx, ax

    cli
    lidt [g_NoIDT]
    mov eax, cr0
    or al, 1
    mov cr0, eax
    jmp dword SEG_CODE32:.pmode32

bits 32
.pmode32:
    load_segments SEG_DATA32
    movzx eax, cx
    pop esi
    pop ebx
    leave
    ret

PutChar:
    mov ah, 0x0E
    push eax
    push 0x10
    call BiosCall
    add esp, 8
    ret

PutString:
    push esi
    mov esi, [esp + 8]
    jmp .check
.emit:
    call PutChar
    inc esi
.check:
    movzx eax, byte [esi]
    test eax, eax
    jnz .emit
    pop esi
    ret

PutNumber:
    enter 4, 0
    mov eax, [ebp + 8]
    mov edx, 0
    mov ecx, 10
    div ecx
    mov [ebp - 4], edx
    cmp eax, 0
    je .digit
    push eax
    call PutNumber
.digit:
    mov eax, [ebp - 4]
    add eax, '0'
    call PutChar
    leave
    ret

g_Suffix:   db ' KiB of low memory', 0x0D, 0x0A, 0

g_GDT:      dq 0
            dq 0x00CF9A000000FFFF   ; 32-bit code
            dq 0x00CF92000000FFFF   ; 32-bit data
            dq 0x00009A000000FFFF   ; 16-bit code
            dq 0x000092000000FFFF   ; 16-bit data
g_GDTDesc:  dw g_GDTDesc - g_GDT - 1
            dd g_GDT
g_RealIDT:  dw 0x3FF
            dd 0
g_NoIDT:    dw 0
            dd 0
    times 1536-($-$$) db 0
