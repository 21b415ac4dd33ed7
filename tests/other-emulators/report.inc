; Follows the code of a probe. The first exception ends the probe, and prints six words:
; its vector, whether the code had reached `done`, CS, SS and SP as they were at `done`, and BX.

REACHED equ 0xA5
FAR_AWAY equ 0x10000                    ; past the limit of CODE, and of a real-mode segment

; These bytes mean the same in 16-bit and in 32-bit code, and work in every ring.
done:   db 0x8C, 0xCE                   ; mov si, cs
        db 0x8C, 0xD7                   ; mov di, ss
        db 0x89, 0xE5                   ; mov bp, sp
        mov ch, REACHED
        ud2
DONE_SIZE equ $ - done

        bits 16
; The loader jumps here. It points each exception at its stub, in both modes.
install: push 2                         ; DOSBox starts a program with NT set
        popf
        xor ax, ax
        mov ds, ax
        xor bx, bx
        mov si, idt
        mov ax, real_stubs
        mov dx, stubs
.vector: cmp bx, 16 * 4
        jae .gate
        mov [bx], ax
        mov word [bx + 2], 0
.gate:  mov [si], dx
        add ax, 8
        add dx, 8
        add bx, 4
        add si, 8
        cmp bx, VECTOR * 4
        jb .vector
        mov ax, FAR_AWAY >> 4           ; a jump past a limit finds a copy of `done`
        mov es, ax
        xor di, di
        mov si, done
        mov cx, DONE_SIZE
        rep movsb
        xor ebx, ebx
        xor edx, edx
        jmp start

%macro STUBS 2
%assign number 0
%rep %1
        mov dl, number
        jmp near %2
        align 8
%assign number number + 1
%endrep
%endmacro

        align 8
real_stubs: STUBS 16, in_real_mode
        bits 32
stubs:  STUBS VECTOR, leave_protected_mode

leave_protected_mode:
        lgdt [cs:exit_gdtr]
        jmp 8:.small
        bits 16
.small: mov ax, 16
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov eax, 0x10
        mov cr0, eax
        jmp 0:in_real_mode

in_real_mode:
        xor ax, ax
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov esp, STACK_TOP
        lidt [real_idtr]
        cmp ch, REACHED
        je .words
        xor si, si
        xor di, di
        xor bp, bp
        xor bx, bx
        xor ch, ch
.words: push bx
        push bp
        push di
        push si
        movzx ax, ch
        push ax
        movzx ax, dl
        push ax
        mov di, text
.word:  pop dx
        mov cx, 4
.digit: rol dx, 4
        mov al, dl
        and al, 15
        add al, '0'
        cmp al, '9'
        jbe .store
        add al, 7
.store: stosb
        loop .digit
        inc di
        cmp di, text + TEXT_SIZE
        jb .word

%ifdef DOS
        mov ah, 0x3C
        mov dx, file_name
        int 0x21
        mov bx, ax
        mov ah, 0x40
        mov cx, TEXT_SIZE
        mov dx, text
        int 0x21
        mov ax, 0x4C00
        int 0x21
file_name: db 'REPORT.TXT', 0
%else
        mov si, text
        mov cx, TEXT_SIZE
        mov dx, 0xE9
        rep outsb
        out 0xF4, al
        hlt
%endif

TEXT_SIZE equ 6 * 5
text:   times TEXT_SIZE db ' '
exit_gdtr: dw 23
        dd exit_gdt
exit_gdt: dq 0, 0x00009A000000FFFF, 0x000092000000FFFF
real_idtr: dw 0x3FF
        dd 0
