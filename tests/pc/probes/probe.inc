; The frame of a probe: a program that asks the PC questions and writes one "name=value" line for
; each answer to port E9h. It starts at `main` and ends by jumping to `finish`.
; A boot probe starts with interrupts off. With DOS defined, the probe is a .COM program.
; DOSBox has no port E9h, so with TO_FILE defined the lines go to the file ANSWERS.TXT.

%macro show 2                   ; name, 16-bit value
        push word %2
        call put_line
        db   %1, "=", 0
%endmacro
%macro show_bits 3              ; name, 16-bit value, mask
        push word %2
        call put_masked_line
        dw   %3
        db   %1, "=", 0
%endmacro
%macro show_byte 2
        show_bits {%1}, %2, 0x00FF
%endmacro
%macro show_carry 1
        pushf
        call put_masked_line
        dw   1
        db   %1, "=", 0
%endmacro
%macro show_status 1            ; name: shows CF and AH
        show_carry {%1, "-cf"}
        show_bits {%1, "-ah"}, ax, 0xFF00
%endmacro
%macro show_result 1            ; name: shows CF and AX
        show_carry {%1, "-cf"}
        show {%1, "-ax"}, ax
%endmacro
%macro put 2                    ; port below 100h, byte
        mov  al, %2
        out  %1, al
%endmacro
%macro ask_cmos 2               ; name, register
        put  0x70, %2
        in   al, 0x71
        show_byte {%1}, ax
%endmacro
%macro show_words 2-*           ; name, and offsets from ES:DI
%define name %1
%rep %0 - 1
%defstr offset %2
        show {name, "-", offset}, [es:di + %2]
%rotate 1
%endrep
%endmacro
%macro service 2-5              ; vector, AX, and then BX, CX and DX if they matter
%if %0 > 4
        mov  dx, %5
%endif
%if %0 > 3
        mov  cx, %4
%endif
%if %0 > 2
        mov  bx, %3
%endif
        mov  ax, %2
        int  %1
%endmacro

%ifdef DOS
        org  0x100
        jmp  main
%else
        org  0x7C00
        xor  ax, ax
        mov  ds, ax
        mov  es, ax
        mov  ss, ax
        mov  sp, 0x7000
        service 0x13, 0x0211, 0x7E00, 2, 0
        jmp  0:main
%endif

put_masked_line:
        pushf
        pusha
        mov  bp, sp
        mov  si, [bp + 18]
        cs lodsw
        and  [bp + 20], ax
        jmp  put_line.name
put_line:
        pushf
        pusha
        mov  bp, sp
        mov  si, [bp + 18]
.name:  cs lodsb
        test al, al
        jz   .value
        call put_character
        jmp  .name
.value: mov  [bp + 18], si
        mov  dx, [bp + 20]
        call put_dx
        mov  al, 10
        call put_character
        popa
        popf
        ret  2

put_dx: mov  cx, 4
.digit: rol  dx, 4
        mov  al, dl
        and  al, 15
        add  al, '0'
        cmp  al, '9'
        jbe  .put
        add  al, 'A' - '9' - 1
.put:   call put_character
        loop .digit
        ret

%ifdef TO_FILE
ANSWERS equ  0x4000
put_character:
        mov  bx, [cs:answers_size]
        mov  [cs:ANSWERS + bx], al
        inc  word [cs:answers_size]
        ret
finish: push cs
        pop  ds
        service 0x21, 0x3C00, 0, 0, answers_name
        mov  bx, ax
        service 0x21, 0x4000, bx, [answers_size], ANSWERS
        service 0x21, 0x4C00
answers_size: dw 0
answers_name: db "ANSWERS.TXT", 0
%else
put_character:
        out  0xE9, al
        ret
%ifdef DOS
finish: service 0x21, 0x4C00
%else
finish: cli
        mov  si, .word
        mov  cx, 8
        mov  dx, 0x8900
        cs rep outsb
        hlt
.word:  db   "Shutdown"
        times 510 - ($ - $$) db 0
        dw   0xAA55
%endif
%endif
