; Dispatches IRQs through a table of registered handlers, and counts 64 interrupts of the clock chip.
PIC1_CMD    equ 0x20
PIC1_DATA   equ 0x21
PIC2_CMD    equ 0xA0
PIC2_DATA   equ 0xA1
CMOS_INDEX  equ 0x70
CMOS_DATA   equ 0x71
IRQ_BASE    equ 0x40
IDT         equ 0x800

[section loader vstart=0x7C00]
[bits 16]
    mov ax, 0x1000
    mov es, ax
    xor bx, bx
    mov ds, bx
    mov ss, bx
    mov sp, 0x7C00
    mov ax, 0x0204
    mov cx, 0x0002
    mov dh, bl
    int 0x13
    cli
    lgdt [toc]
    mov eax, cr0
    or eax, 1
    mov cr0, eax
    jmp dword 0x08:kernel_entry
null_desc:  times 8 db 0
code_desc:  db 0xFF, 0xFF, 0x00, 0x00, 0x00, 0x9A, 0xCF, 0x00
data_desc:  db 0xFF, 0xFF, 0x00, 0x00, 0x00, 0x92, 0xCF, 0x00
toc:        dw toc - null_desc - 1
            dd null_desc
    times 510 - ($ - $$) db 0
    dw 0xAA55

[section kernel vstart=0x10000 follows=loader]
[bits 32]
%macro WRITE_PORT 2
    mov al, %2
    out %1, al
    out 0x80, al
%endmacro

kernel_entry:
    mov dx, 0x10
    mov ds, dx
    mov es, dx
    mov ss, dx
    mov esp, 0x9FC00

    xor ebx, ebx
.vectors:
    mov eax, stubs
    lea eax, [eax + ebx * 8]
    call set_vector
    inc ebx
    cmp ebx, IRQ_BASE + 16
    jne .vectors
    lidt [idt_toc]

    WRITE_PORT PIC1_CMD, 0x11
    WRITE_PORT PIC2_CMD, 0x11
    WRITE_PORT PIC1_DATA, IRQ_BASE
    WRITE_PORT PIC2_DATA, IRQ_BASE + 8
    WRITE_PORT PIC1_DATA, 1 << 2
    WRITE_PORT PIC2_DATA, 2
    WRITE_PORT PIC1_DATA, 1
    WRITE_PORT PIC2_DATA, 1
    WRITE_PORT PIC1_DATA, 11111011b
    WRITE_PORT PIC2_DATA, 11111110b

    mov dword [handlers + 8 * 4], rtc_handler
    WRITE_PORT CMOS_INDEX, 0x8A
    WRITE_PORT CMOS_DATA, 0x26
    WRITE_PORT CMOS_INDEX, 0x8B
    WRITE_PORT CMOS_DATA, 0x42
    call rtc_acknowledge

    mov ecx, 64
    call sleep
    mov esi, done_text
    mov eax, [rtc_count]
    call report
    hlt

set_vector:
    mov edx, eax
    and eax, 0x0000FFFF
    or eax, 0x00080000
    mov dx, 0x8E00
    mov [IDT + ebx * 8], eax
    mov [IDT + ebx * 8 + 4], edx
    ret

sleep:
    add ecx, [rtc_count]
    sti
.more:
    hlt
    cmp [rtc_count], ecx
    jb .more
    cli
    ret

rtc_handler:
    inc dword [rtc_count]
rtc_acknowledge:
    WRITE_PORT CMOS_INDEX, 0x0C
    in al, CMOS_DATA
    ret

    align 8
stubs:
%assign vector 0
%rep IRQ_BASE + 16
    push byte vector
    jmp near interrupt_common
    align 8
%assign vector vector + 1
%endrep

interrupt_common:
    pushad
    mov ebx, [esp + 32]
    sub ebx, IRQ_BASE
    jb .exception
    mov eax, [handlers + ebx * 4]
    test eax, eax
    jz .eoi
    call eax
.eoi:
    cmp ebx, 8
    jb .master
    WRITE_PORT PIC2_CMD, 0x20
.master:
    WRITE_PORT PIC1_CMD, 0x20
    popad
    add esp, 4
    iretd
.exception:
    mov esi, fault_text
    mov eax, [esp + 32]
    call report
    jmp $

; Prints the text at ESI and the two decimal digits of AL.
report:
    mov edi, 0xB8000 + 22 * 160
    aam
    mov edx, eax
    mov ah, 0x70
.copy:
    lodsb
    stosw
    cmp byte [esi], 0
    jne .copy
    or dx, 0x3030
    mov al, dh
    stosw
    mov al, dl
    stosw
    ret

idt_toc:    dw (IRQ_BASE + 16) * 8 - 1
            dd IDT
rtc_count:  dd 0
handlers:   times 16 dd 0
done_text:  db "RTC interrupts: ", 0
fault_text: db "*** STOP: exception ", 0
    times 2048 - ($ - $$) db 0
