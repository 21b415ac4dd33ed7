; A boot sector followed by cases, one a sector. For each, it loads the x87 and FLAGS, runs the
; instruction, and prints in hex the x87's state, the memory operand, FLAGS and EAX.

STATE   equ 0x8000              ; an FSAVE image
OPERAND equ STATE + 108
FLAGS   equ OPERAND + 108
RESULT  equ FLAGS + 2           ; EAX
PRINTED equ RESULT + 4 - STATE
CODE    equ STATE + 256         ; ends in RET; a zero byte here ends the cases

        org 0x7C00
        cli
        xor ax, ax
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov sp, 0x7C00
        mov cx, 2
        xor dx, dx
next:   mov bx, STATE
        mov ax, 0x0201
        int 0x13
        cmp byte [CODE], 0
        je finish
        mov bx, OPERAND
        mov eax, [RESULT]
        o32 frstor [STATE]
        push word [FLAGS]
        popf
        call CODE
        pushf
        pop word [FLAGS]
        mov [RESULT], eax
        o32 fnsave [STATE]

        mov si, STATE
.print: mov al, [si]
        shr al, 4
        call digit
        lodsb
        call digit
        cmp si, STATE + PRINTED
        jb .print
        mov al, 10
        out 0xE9, al

        inc cl
        cmp cl, 18
        jbe next
        mov cl, 1
        xor dh, 1
        jnz next
        inc ch
        jmp next

digit:  and al, 15
        mov bx, digits
        xlatb
        out 0xE9, al
        ret

finish: mov si, shutdown
        mov cx, 8
        mov dx, 0x8900          ; asks Bochs to quit
        rep outsb
        cli
        hlt

digits: db "0123456789abcdef"
shutdown: db "Shutdown"
        times 510 - ($ - $$) db 0
        dw 0xAA55
