; NASM. Boots and jumps to `start` in real mode, with a way to print and to stop.

%include "boot.inc"

; print "text" and print_hex word: they change no register.
%macro print 1+
        call put_inline
        db   %1, 0
%endmacro
%macro print_hex 1
        push word %1
        call put_word
%endmacro

%macro finish 0
        jmp  halt
%endmacro

; Prints the text that follows the call, and returns behind it.
put_inline:
        push bp
        mov  bp, sp
        xchg si, [bp + 2]
        push ax
.next:  cs lodsb
        test al, al
        jz   .done
        call put_character
        jmp  .next
.done:  pop  ax
        xchg si, [bp + 2]
        pop  bp
        ret

; Prints the word on the stack, and removes it.
put_word:
        pusha
        mov  bp, sp
        mov  dx, [bp + 18]
        mov  cx, 4
.next:  rol  dx, 4
        mov  al, dl
        and  al, 0x0F
        add  al, '0'
        cmp  al, '9'
        jbe  .digit
        add  al, 'A' - '9' - 1
.digit: call put_character
        loop .next
        popa
        ret  2

put_character:
        pusha
        mov  ah, 0x0E                   ; the BIOS's teletype
        mov  bx, 7
        int  0x10
        popa
        ret

halt:   cli
%ifdef ECHO                             ; for Bochs: copies the screen to port E9h, and quits
        push SCREEN >> 4
        pop  gs
        xor  si, si
.echo:  gs lodsw
        out  0xE9, al
        cmp  si, 4000
        jb   .echo
        mov  si, .quit
        mov  dx, 0x8900
        mov  cx, 8
        cs rep outsb
        hlt
.quit:  db   "Shutdown"
%endif
        hlt
        jmp  halt
