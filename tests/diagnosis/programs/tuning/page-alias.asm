; Turns paging on in TASM's IDEAL mode, and writes to the screen through a page at 4 MB.
        IDEAL
        P386

DIR_ADDR    = 200000h
TABLE0      = DIR_ADDR + 1000h
TABLE1      = DIR_ADDR + 2000h
WINDOW      = 400000h

STRUC   Desc
lim     dw 0FFFFh
b0      dw 0
b16     db 0
acc     db 92h
gran    db 0
b24     db 0
ENDS

MACRO   JumpFar sel, ofs
        db 0EAh
        dw ofs
        dw sel
ENDM

SEGMENT Pile STACK USE16
        db 400h dup (?)
ENDS

SEGMENT Main USE16
        ASSUME cs:Main, ds:Main

table   Desc <0,0,0,0>
dCode   Desc <,,,9Ah>
dData   Desc <>
dPile   Desc <>
dFlat   Desc <,,,,8Fh>
tabLim  dw 5*8-1
tabAddr dd 0
hello   db 'Entry after the write: '
HELLO_LEN = $ - hello

PROC    BuildTables
        mov edi, DIR_ADDR
        mov ecx, 3*1024
@@zero: mov [dword es:edi], 0
        add edi, 4
        dec ecx
        jnz @@zero
        mov edi, DIR_ADDR
        mov [dword es:edi], TABLE0 + 3
        mov [dword es:edi+4], TABLE1 + 3
        mov edi, TABLE0
        mov eax, 3
        mov cx, 1024
@@same: mov [es:edi], eax
        add edi, 4
        add eax, 1000h
        loop @@same
        mov [dword es:edi], 0B8000h + 3
        ret
ENDP

PROC    PutChar
        mov [es:edi], al
        add edi, 2
        ret
ENDP

PROC    PutHex
        mov cx, 8
@@next: rol edx, 4
        mov al, dl
        and al, 0Fh
        add al, '0'
        cmp al, '9'
        jbe @@put
        add al, 7
@@put:  call PutChar
        loop @@next
        ret
ENDP

Entry:  push cs
        pop ds
        mov ax, 2401h
        int 15h
        xor eax, eax
        mov ax, cs
        shl eax, 4
        mov [tabAddr], eax
        mov [dCode.b0], ax
        mov [dData.b0], ax
        shr eax, 16
        mov [dCode.b16], al
        mov [dData.b16], al
        mov ax, ss
        shl eax, 4
        mov [dPile.b0], ax
        shr eax, 16
        mov [dPile.b16], al
        cli
        lgdt [fword tabLim]
        mov eax, cr0
        or al, 1
        mov cr0, eax
        JumpFar 8, Inside

Inside: mov ax, 10h
        mov ds, ax
        mov ax, 18h
        mov ss, ax
        mov ax, 20h
        mov es, ax
        call BuildTables
        mov eax, DIR_ADDR
        mov cr3, eax
        mov eax, cr0
        or eax, 80000000h
        mov cr0, eax
        jmp short Paged

Paged:  mov edi, WINDOW + 5*160
        mov si, offset hello
        mov cx, HELLO_LEN
Letter: mov al, [si]
        inc si
        call PutChar
        loop Letter
        mov ebx, TABLE1
        mov edx, [es:ebx]
        call PutHex

        mov ax, 10h
        mov es, ax
        mov eax, cr0
        and eax, 7FFFFFFEh
        mov cr0, eax
        JumpFar Main, Outside

Outside:
        mov ax, Pile
        mov ss, ax
        sti
        mov ax, 4C00h
        int 21h
ENDS
        END Entry
