; A boot sector enters protected mode first, then reads its kernel by ATA ports; the kernel prints a checksum.
[org 0x7c00]
[bits 16]

KERNEL_BASE     equ 0x100000
KERNEL_SECTORS  equ 2
CODE_SEG        equ gdt_code - gdt_start
DATA_SEG        equ gdt_data - gdt_start

    jmp 0:boot

boot:
    cli
    xor ax, ax
    mov ds, ax
    mov ss, ax
    mov sp, 0x7c00

    in al, 0x92                 ; fast A20
    or al, 2
    out 0x92, al

    lgdt [gdt_descriptor]
    mov eax, cr0
    or eax, 0x1
    mov cr0, eax
    jmp CODE_SEG:load32

gdt_start:
    dd 0x0
    dd 0x0
gdt_code:
    dw 0xffff                   ; limit 0-15
    dw 0x0                      ; base 0-15
    db 0x0                      ; base 16-23
    db 10011010b                ; present, ring 0, code, readable
    db 11001111b                ; 4K units, 32 bits, limit 16-19
    db 0x0                      ; base 24-31
gdt_data:
    dw 0xffff
    dw 0x0
    db 0x0
    db 10010010b                ; present, ring 0, data, writable
    db 11001111b
    db 0x0
gdt_end:

gdt_descriptor:
    dw gdt_end - gdt_start - 1
    dd gdt_start

[bits 32]
load32:
    mov ax, DATA_SEG
    mov ds, ax
    mov es, ax
    mov ss, ax
    mov ebp, 0x90000
    mov esp, ebp

    cld
    mov ebx, 1
    mov edi, KERNEL_BASE
.more:
    call read_sector
    inc ebx
    cmp ebx, KERNEL_SECTORS
    jbe .more
    jmp CODE_SEG:KERNEL_BASE

; ebx = LBA (below 65536), edi = where it goes
read_sector:
    mov dx, 0x1f6
    mov al, 0xe0                ; master, LBA
    out dx, al
    mov dx, 0x1f2
    mov al, 1
    out dx, al
    inc dx
    mov al, bl
    out dx, al
    inc dx
    mov al, bh
    out dx, al
    inc dx
    xor al, al
    out dx, al
    mov dx, 0x1f7
    mov al, 0x20                ; READ SECTORS
    out dx, al
.poll:
    in al, dx
    test al, 8                  ; DRQ
    jz .poll
    mov ecx, 256
    mov dx, 0x1f0
    rep insw
    ret

times 510-($-$$) db 0
dw 0xaa55

section kernel vstart=KERNEL_BASE
kmain:
    mov esi, payload
    mov ecx, 256
    call adler32
    mov edi, 0xb8000
    call put_hex
    hlt

; esi = bytes, ecx = how many (few enough not to overflow), result in eax
adler32:
    push ebx
    push ebp
    mov ebx, 1
    xor ebp, ebp
.byte:
    movzx eax, byte [esi]
    inc esi
    add ebx, eax
    add ebp, ebx
    loop .byte
    mov ecx, 65521
    mov eax, ebp
    xor edx, edx
    div ecx
    mov eax, edx
    shl eax, 16
    mov ax, bx
    pop ebp
    pop ebx
    ret

put_hex:
    mov edx, eax
    mov ecx, 8
.digit:
    rol edx, 4
    mov eax, edx
    and eax, 0xf
    mov al, [hex_digits + eax]
    mov ah, 0x0f
    stosw
    loop .digit
    ret

hex_digits: db '0123456789ABCDEF'

align 512
payload:
%assign n 0
%rep 256
    db n
%assign n n+1
%endrep
align 512
