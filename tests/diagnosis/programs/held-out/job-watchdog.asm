; Runs four ring 3 jobs in turn, and ends each at its exit call, at a fault or when its time is up.
%define SEL_KCODE 0x08
%define SEL_KDATA 0x10
%define SEL_UCODE 0x18
%define SEL_UDATA 0x20
%define SEL_TSS   0x28
%define KSTACK    0x70000
%define USTACK    0x60000

bits 16
org 0x7c00
_start:
    xor     ax, ax
    mov     ds, ax
    mov     es, ax
    mov     bx, 0x7e00
    mov     ax, 0x0200 + (image_end - kernel_main) / 512
    mov     cx, 2
    mov     dh, 0
    int     0x13
    cli
    lgdt    [gdt_ptr]
    mov     eax, cr0
    bts     eax, 0
    mov     cr0, eax
    jmp     SEL_KCODE:kernel_main
    times   510 - ($ - $$) db 0
    dw      0xaa55

bits 32
%macro install 3                        ; vector, handler, type byte
    mov     eax, %2
    mov     [idt + %1 * 8], ax
    mov     word [idt + %1 * 8 + 2], SEL_KCODE
    mov     byte [idt + %1 * 8 + 5], %3
    shr     eax, 16
    mov     [idt + %1 * 8 + 6], ax
%endmacro

kernel_main:
    mov     ax, SEL_KDATA
    mov     ds, ax
    mov     ss, ax
    mov     esp, KSTACK

    mov     eax, tss
    mov     [gdt + SEL_TSS + 2], ax
    shr     eax, 16
    mov     [gdt + SEL_TSS + 4], al
    mov     dword [tss + 4], KSTACK
    mov     dword [tss + 8], SEL_KDATA
    mov     word [tss + 102], 104
    mov     ax, SEL_TSS
    ltr     ax

    install 13, on_gpf, 0x8e
    install 32, on_tick, 0x8e
    install 48, on_exit, 0xee
    lidt    [idt_ptr]

    mov     esi, port_setup
.port:
    movzx   edx, byte [esi]
    mov     al, [esi + 1]
    out     dx, al
    add     esi, 2
    cmp     esi, port_setup_end
    jb      .port

next_job:
    mov     esp, KSTACK
    mov     ebx, [current]
    mov     ebx, [jobs + ebx * 4]
    test    ebx, ebx
    jz      all_done
    inc     dword [current]
    mov     byte [budget], 4
    mov     ax, SEL_UDATA | 3
    mov     ds, ax
    mov     es, ax
    push    SEL_UDATA | 3
    push    USTACK
    push    0x202
    push    SEL_UCODE | 3
    push    ebx
    iret

all_done:
    mov     al, 10
    out     0xe9, al
    hlt

on_exit:                                ; al = status, 0 to 9
    add     al, '0'
report:
    out     0xe9, al
    jmp     next_job

on_gpf:
    test    byte [esp + 8], 3
    jz      panic
    mov     al, 'F'
    jmp     report

on_tick:
    push    eax
    mov     al, 0x20
    out     0x20, al
    pop     eax
    dec     byte [budget]
    jz      .kill
    iret
.kill:
    mov     al, 'T'
    jmp     report

panic:
    mov     dword [0xb8000], 0x4c504c47
    jmp     $

; ---- user land ----
job_gcd:
    mov     eax, 91
    mov     ebx, 35
.step:
    xor     edx, edx
    div     ebx
    mov     eax, ebx
    mov     ebx, edx
    test    ebx, ebx
    jnz     .step
    int     48

job_rude:
    cli
    mov     al, 0
    int     48

job_slow:
    mov     eax, 1                      ; an odd number never gets to zero
.count:
    add     eax, 2
    jnz     .count
    int     48

job_bits:
    mov     edx, 0x10c21
    xor     eax, eax
.bit:
    shr     edx, 1
    adc     al, 0
    test    edx, edx
    jnz     .bit
    int     48

jobs:       dd job_gcd, job_rude, job_slow, job_bits, 0
current:    dd 0
budget:     db 0

port_setup: db 0x20, 0x11, 0x21, 32, 0x21, 4, 0x21, 1, 0x21, 0xfe   ; master PIC
            db 0x43, 0x34, 0x40, 1193 & 0xff, 0x40, 1193 >> 8       ; 1000 Hz
port_setup_end:

align 8
gdt:        dd 0, 0
            dd 0x0000ffff, 0x00cf9a00
            dd 0x0000ffff, 0x00cf9200
            dd 0x0000ffff, 0x00cffa00
            dd 0x0000ffff, 0x00cff200
            dd 0x00000067, 0x00008900
gdt_ptr:    dw 6 * 8 - 1
            dd gdt
idt_ptr:    dw 49 * 8 - 1
            dd idt
tss:        times 104 db 0
idt:        times 49 dq 0
align 512
image_end:
