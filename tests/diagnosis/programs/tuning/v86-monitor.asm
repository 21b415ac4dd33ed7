; Runs 8086 code in virtual-8086 mode, under a monitor that emulates INT, CLI and STI.
[BITS 16]
[ORG 0x7C00]

EFLAGS_VM   equ 1 << 17
V86_STACK   equ 0x3000

entry:
    cli
    xor     ax, ax
    mov     ds, ax
    mov     es, ax
    mov     ss, ax
    mov     sp, entry
    mov     ax, 0x0203
    mov     bx, 0x7E00
    mov     cx, 0x0002
    xor     dh, dh
    int     0x13
    cli
    lgdt    [gdt.pointer]
    mov     eax, cr0
    bts     eax, 0
    mov     cr0, eax
    jmp     0x08:protected

    times 0x1FE - ($ - $$) db 0
    dw      0xAA55

[BITS 32]
protected:
    mov     ax, 0x10
    mov     ds, ax
    mov     es, ax
    mov     ss, ax
    mov     esp, 0x9F000
    lidt    [idt.pointer]
    mov     ax, 0x18
    ltr     ax

    push    dword 0                 ; gs
    push    dword 0                 ; fs
    push    dword guest_segment     ; ds
    push    dword 0xB800            ; es
    push    dword V86_STACK         ; ss
    push    dword 0xFFFE            ; sp
    push    dword EFLAGS_VM | 2
    push    dword guest_segment
    push    dword 0
    iret

; After PUSHA: error code at +32, IP at +36, CS at +40, flags at +44.
gp_fault:
    pusha
    mov     ebp, esp
    mov     bx, 0x10
    mov     ds, bx
    test    dword [ebp + 44], EFLAGS_VM
    jz      die
    movzx   esi, word [ebp + 40]
    shl     esi, 4
    add     esi, [ebp + 36]
    mov     bl, [esi]
    cmp     bl, 0xCD
    je      .int_n
    and     bl, 0xFE
    cmp     bl, 0xFA
    jne     die
    inc     byte [emulated]
    inc     word [ebp + 36]
    jmp     .resume
.int_n:
    cmp     byte [esi + 1], 0x20
    je      .quit
    out     0xE9, al
    add     word [ebp + 36], 2
.resume:
    popa
    add     esp, 4
    iret
.quit:
    mov     al, [emulated]
    add     al, '0'
    out     0xE9, al
    hlt

die:
    mov     dword [ss:0xB8000], 0x4F454F44
    mov     dword [ss:0xB8004], 0x4F444F41
    jmp     $

emulated:   db 0

idt:
%rep 13
    dw      die, 0x08, 0x8E00, 0
%endrep
    dw      gp_fault, 0x08, 0x8E00, 0
.pointer:
    dw      $ - idt - 1
    dd      idt

gdt:
    dq      0x0000000000000000
    dq      0x00CF9A000000FFFF
    dq      0x00CF92000000FFFF
    dw      tss.end - tss - 1, tss, 0x8900, 0
.pointer:
    dw      $ - gdt - 1
    dd      gdt

tss:
    dd      0
    dd      0x9E000                 ; esp0
    dd      0x10                    ; ss0
    times 22 dd 0
    dw      0, .end - tss           ; no I/O permission map
.end:

    align   16
[BITS 16]
guest:
guest_segment equ (guest - $$ + 0x7C00) / 16
    cli
    cld
    mov     si, .text - guest
    mov     di, 20 * 160
    mov     ah, 0x1F
    sti
.loop:
    lodsb
    test    al, al
    jz      .exit
    stosw
    int     0x29
    jmp     .loop
.exit:
    int     0x20
.text:
    db      "8086 guest; flag instructions emulated: ", 0

    times 2048 - ($ - $$) db 0
