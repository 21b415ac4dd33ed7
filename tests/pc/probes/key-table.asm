; Every key as INT 16h function 11h gives it: plain, with Shift, Ctrl and Alt, and under Caps Lock and
; Num Lock. FFFF means no key. DOSBox's 8042 takes no byte from a program, so a hook on INT 15h
; function 4Fh hands each scan code to INT 9.
%define DOS
%include "probe.inc"
TAB     equ  0x0F
RETURN  equ  0x1C
ALT     equ  0x38

main:   push 0
        pop  fs
        push dword [fs:0x15 * 4]
        mov  word [fs:0x15 * 4], intercept
        mov  [fs:0x15 * 4 + 2], cs
        mov  si, keys
.key:   mov  dx, [si]
        call put_dx
        mov  al, '='
        mov  di, modifiers
.try:   call put_character
        call try
        call put_dx
        mov  al, ' '
        add  di, 2
        cmp  di, keys
        jb   .try
        mov  al, 10
        call put_character
        add  si, 2
        cmp  si, keys_end
        jb   .key
        pop  dword [fs:0x15 * 4]
        jmp  finish

; Types the key at SI with the modifier at DI, and gives the result in DX.
try:    mov  dx, 0xFFFF
        cmp  byte [di], ALT             ; DOSBox leaves Alt-Tab and Alt-Enter to its host
        jne  .type
        cmp  word [si], TAB
        je   .done
        cmp  word [si], RETURN
        je   .done
.type:  mov  al, [di + 1]
        mov  [fs:0x417], al
        mov  ah, 0
        call .modifier
        call .key
        mov  ah, 0x80
        call .key
        call .modifier
        service 0x16, 0x1100
        jz   .done
        mov  dx, ax
        service 0x16, 0x1000
.done:  ret
.modifier:
        mov  al, [di]
        jmp  .send
.key:   mov  al, [si + 1]
        call .send
        mov  al, [si]
.send:  test al, al
        jz   .done
        or   al, ah
        mov  [code], al
        int  9
        ret

intercept:
        mov  al, [cs:code]
        stc
        retf 2

code:   db   0

%macro codes 2                  ; first, last
%assign key %1
%rep %2 - %1 + 1
        dw   key
%assign key key + 1
%endrep
%endmacro

; A key to hold, and the locks.
modifiers:
        db   0, 0, 0x2A, 0, 0x1D, 0, ALT, 0, 0, 0x40, 0, 0x20
keys:   codes 0x01, 0x1C
        codes 0x1E, 0x29
        codes 0x2B, 0x35
        dw   0x37, 0x39
        codes 0x3B, 0x44
        codes 0x47, 0x53
        codes 0x55, 0x59
        dw   0xE01C, 0xE035, 0xE047, 0xE048, 0xE049, 0xE04B, 0xE04D
        codes 0xE04F, 0xE053
        dw   0xE05B
keys_end:
