; A DOS program whose data segment is too short. It prints "done" if nothing checks limits.
        org 0x100
        cli
        xor eax, eax
        mov ax, cs
        mov [back + 3], ax
        shl eax, 4
        add [gdtr + 2], eax
        or [gdt + 8 + 2], eax
        or [gdt + 16 + 2], eax
        lgdt [gdtr]
        mov eax, cr0
        inc ax
        mov cr0, eax
        jmp 8:protected
protected:
        mov bx, 16
        mov es, bx
        mov cx, 4
        mov di, text
fill:   inc byte [es:di]
        inc di
        loop fill
last:   mov byte [es:di], '$'
        dec ax
        mov cr0, eax
back:   jmp 0:real
real:   sti
        mov ah, 9
        mov dx, text
        int 0x21
        mov ax, 0x4C00
        int 0x21

text:   db 'cnmd?'
gdt:    dq 0
        dq 0x00009A000000FFFF
        dq 0x00009200000000FF           ; the limit should be FFFFh
gdtr:   dw 23
        dd gdt
