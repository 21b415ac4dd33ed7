; A two-stage kernel with exception stubs and a panic screen that counts twenty timer ticks.
[org 0x7c00]
[bits 16]
KERNEL_SECTORS equ 6

    xor ax, ax
    mov ds, ax
    mov es, ax
    mov ss, ax
    mov sp, 0x7c00
    mov bx, kernel
    mov ax, 0x0200 + KERNEL_SECTORS
    mov cx, 0x0002
    mov dh, 0
    int 0x13
    jc $

    cli
    lgdt [gdt_descriptor]
    mov eax, cr0
    or eax, 1
    mov cr0, eax
    jmp CODE_SEG:kernel

gdt_start:
    dq 0
gdt_code:
    dw 0xffff       ; limit
    dw 0            ; base, low
    db 0            ; base, middle
    db 10011010b    ; present, ring 0, code, readable
    db 11001111b    ; 4 KiB units, 32-bit
    db 0            ; base, high
gdt_data:
    dw 0xffff
    dw 0
    db 0
    db 10010010b    ; present, ring 0, data, writable
    db 11001111b
    db 0
gdt_end:

gdt_descriptor:
    dw gdt_end - gdt_start - 1
    dd gdt_start

CODE_SEG equ gdt_code - gdt_start
DATA_SEG equ gdt_data - gdt_start

    times 510-($-$$) db 0
    dw 0xaa55

[bits 32]
kernel:
    mov ax, DATA_SEG
    mov ds, ax
    mov es, ax
    mov ss, ax
    mov esp, 0x90000
    cld
    call clear_screen
    call idt_install
    call pic_remap

    mov al, 0x36            ; channel 0, square wave, 1000 Hz
    out 0x43, al
    mov ax, 1193
    out 0x40, al
    mov al, ah
    out 0x40, al
    sti

.wait:
    hlt
    cmp dword [ticks], 20
    jb .wait

    cli
    mov esi, msg_ticks
    call print
    mov eax, [ticks]
    call print_dec
    hlt

clear_screen:
    mov edi, 0xb8000
    mov ecx, 80 * 25
    mov ax, 0x0720
    rep stosw
    ret

idt_install:
    xor ecx, ecx
.next:
    mov eax, [isr_table + ecx * 4]
    lea edi, [idt + ecx * 8]
    mov [edi], ax
    mov word [edi + 2], CODE_SEG
    mov word [edi + 4], 0x8e00
    shr eax, 16
    mov [edi + 6], ax
    inc ecx
    cmp ecx, 33
    jb .next
    lidt [idt_descriptor]
    ret

%macro outb 2
    mov al, %2
    out %1, al
%endmacro

pic_remap:
    outb 0x20, 0x11
    outb 0xa0, 0x11
    outb 0x21, 0x20
    outb 0xa1, 0x28
    outb 0x21, 0x04
    outb 0xa1, 0x02
    outb 0x21, 0x01
    outb 0xa1, 0x01
    outb 0x21, 0xfe
    outb 0xa1, 0xff
    ret

%assign n 0
%rep 32
isr%+n:
%if n != 8 && (n < 10 || n > 14) && n != 17
    push dword 0
%endif
    push dword n
    jmp panic
%assign n n+1
%endrep

isr32:
    push eax
    inc dword [ticks]
    mov al, 0x20
    out 0x20, al            ; end of interrupt
    pop eax
    iret

panic:
    mov esi, msg_panic
    call print
    pop eax
    call print_dec
.hang:
    cli
    hlt
    jmp .hang

; esi = string
print:
    lodsb
    or al, al
    jz .done
    call putchar
    jmp print
.done:
    ret

; eax = number
print_dec:
    mov ebx, 10
    xor ecx, ecx
.divide:
    xor edx, edx
    div ebx
    push edx
    inc ecx
    test eax, eax
    jnz .divide
.digit:
    pop eax
    add al, '0'
    call putchar
    loop .digit
    ret

putchar:
    push edi
    mov edi, [cursor]
    mov ah, 0x0f
    stosw
    mov [cursor], edi
    pop edi
    ret

isr_table:
%assign n 0
%rep 33
    dd isr%+n
%assign n n+1
%endrep

idt_descriptor:
    dw 33 * 8 - 1
    dd idt

ticks     dd 0
cursor    dd 0xb8000
msg_ticks db "Timer ticks: ", 0
msg_panic db "KERNEL PANIC: exception ", 0

align 8
idt: times 33 dq 0
    times (KERNEL_SECTORS + 1) * 512 - ($-$$) db 0
