; A correct little system to make mistakes in. A ring 3 program, whose stack is mapped on first
; touch, waits for the timer and reports through a call gate. It prints "AB" and halts.
KERNEL  equ 0x08
FLAT    equ 0x10
USER    equ 0x1B
USTACK  equ 0x23
TSS     equ 0x28
REPORT  equ 0x33
PAGES   equ 0x20000
VIEW    equ 0x3FF000

        org 0x7C00
        cli
        mov sp, 0x7000
        mov ah, 2
        mov al, 3
        mov bx, second_sector
        mov cx, 2
        mov dh, 0
        int 0x13
        lgdt [gdt_pointer]
        mov eax, 1
        mov cr0, eax
        jmp KERNEL:setup

gdt:    dq 0
        dq 0x00CF9A000000FFFF   ; kernel code
        dq 0x00CF92000000FFFF   ; kernel data
        dq 0x00CFFA000000FFFF   ; user code
        dq 0x00CFF2000000FFFF   ; user data
        dw 103, task, 0x8900, 0
        dw report, KERNEL, 0xEC01, 0
gdt_pointer:
        dw $ - gdt - 1
        dd gdt
        times 510 - ($ - $$) db 0
        dw 0xAA55

second_sector:
        bits 32
setup:  mov dx, FLAT
        mov ds, dx
        mov es, dx
        mov ss, dx
        mov esp, 0x6000
        lidt [idt_pointer]
        mov cx, TSS
        ltr cx
        mov al, 0xDF            ; open A20
        out 0x64, al
        mov al, 0x13            ; one PIC
        out 0x20, al
        mov al, 0x40
        out 0x21, al
        mov al, 0x01
        out 0x21, al
        mov al, 0xFE
        out 0x21, al
        mov al, 0x34            ; a tick every 200 microseconds
        out 0x43, al
        mov al, 239
        out 0x40, al
        mov al, 0
        out 0x40, al

        xor ebx, ebx
.fill:  mov eax, ebx
        shl eax, 12
        or al, 7
        mov [PAGES + 0x1000 + ebx * 4], eax
        inc ebx
        cmp ebx, 0x30
        jb .fill
        mov dword [PAGES], PAGES + 0x1007
        mov dword [PAGES + 0x1FFC], 0x300003
        mov esi, PAGES
        mov cr3, esi
        mov edi, 0x80000001
        mov cr0, edi
        mov byte [VIEW], 1
        mov dword [PAGES + 0x1FFC], 0x301003
        mov cr3, esi
        cmp byte [VIEW], 0
        jne stop

        mov bp, USTACK
        mov ds, bp
        push byte USTACK
        push dword 0x101000
        push dword 0x0202
        push byte USER
        push dword first
        iretd

first:  push byte 'A'
        call REPORT:0
.wait:  cmp byte [turns], 3
        jne .wait
        push byte 'B'
        call REPORT:0

report: mov al, [esp + 8]
        out 0xE9, al
        cmp al, 'B'
        je stop
        retf 4
stop:   cli
        hlt

missing:
        pushad
        mov edx, cr2
        shr edx, 12
        mov dword [PAGES + 0x1000 + edx * 4], 0x500007
        popad
        lea esp, [esp + 4]
        iretd                   ; from the page fault

tick:   push eax
        inc byte [turns]
        mov al, 0x60
        out 0x20, al
        pop eax
        iretd                   ; from the timer

turns:  db 0
idt_pointer:
        dw 0x41 * 8 - 1
        dd idt
idt:    times 14 dq 0
        dw missing, KERNEL, 0x8E00, 0
        times 0x40 - 15 dq 0
        dw tick, KERNEL, 0x8E00, 0
        times 1536 - ($ - $$) db 0
task:   dd 0
        dd 0x6000               ; ESP0
        dd FLAT                 ; SS0
        times 92 db 0
