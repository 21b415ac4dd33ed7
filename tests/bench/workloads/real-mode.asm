; What a 16-bit lab program does: calls, stack frames, division, and string instructions on the screen.
%define REAL_MODE
%include "frame.inc"

total   equ 0x600               ; away from the code, which Bochs would decode again at each write

work:   mov dword [total], 0
        mov ebp, ROUNDS * 150000
        push word 0x3000
        pop es
.next:  push bp
        call print
        mov si, label
        mov ah, 7
.text:  lodsb
        stosw
        test al, al
        jnz .text
        dec ebp
        jnz .next
        mov eax, [total]
        jmp report

; Writes its parameter in decimal.
print:  push bp
        mov bp, sp
        mov ax, [bp + 4]
        xor di, di
        xor cx, cx
        mov bx, 10
.split: xor dx, dx
        div bx
        push dx
        inc cx
        or ax, ax
        jnz .split
.digit: pop ax
        add al, '0'
        mov [es:di], al
        add [total], ax
        adc word [total + 2], 0
        add di, 2
        loop .digit
        pop bp
        ret 2

label:  db " bytes", 0
END_OF_WORKLOAD
