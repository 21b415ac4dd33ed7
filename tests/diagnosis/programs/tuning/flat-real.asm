; Gives FS a limit of 4 GB, returns to real mode and tests a block of memory at 2 MB.
        .MODEL  SMALL
        .STACK  200h
        .486P

BLOCK   EQU     200000h
DWORDS  EQU     2048

        .DATA
Table   DQ      0
        DW      0FFFFh, 0, 9200h, 008Fh
TablePtr LABEL  FWORD
        DW      15
TableAt DD      0
MsgV86  DB      'The processor is already in protected mode.$'
MsgSum  DB      'Checksum of the block: $'

        .CODE
Print   MACRO   Msg
        mov     dx, OFFSET Msg
        mov     ah, 9
        int     21h
        ENDM

Main    PROC
        mov     ax, @data
        mov     ds, ax
        smsw    ax
        test    al, 1
        jz      @F
        Print   MsgV86
        jmp     Finish
@@:     call    GateA20
        call    Unlock
        call    FillBlock
        call    SumBlock
        push    eax
        Print   MsgSum
        call    PrintDword
Finish: mov     ax, 4C00h
        int     21h
Main    ENDP

GateA20 PROC
        in      al, 92h
        and     al, 0FEh
        or      al, 02h
        out     92h, al
        ret
GateA20 ENDP

Unlock  PROC
        mov     ax, SEG Table
        movzx   eax, ax
        shl     eax, 4
        mov     bx, OFFSET Table
        movzx   ebx, bx
        add     eax, ebx
        mov     TableAt, eax
        pushf
        cli
        lgdt    TablePtr
        mov     eax, cr0
        or      al, 1
        mov     cr0, eax
        jmp     SHORT @F
@@:     mov     bx, 8
        mov     fs, bx
        and     al, 0FEh
        mov     cr0, eax
        jmp     SHORT @F
@@:     xor     ax, ax
        mov     fs, ax
        popf
        ret
Unlock  ENDP

FillBlock PROC
        mov     edi, BLOCK
        mov     eax, 1
        mov     cx, DWORDS
@@:     imul    eax, eax, 69069
        inc     eax
        mov     fs:[edi], eax
        add     edi, 4
        loop    @B
        ret
FillBlock ENDP

SumBlock PROC
        xor     eax, eax
        mov     esi, BLOCK
@@:     rol     eax, 1
        xor     eax, fs:[esi]
        add     esi, 4
        cmp     esi, BLOCK + DWORDS * 4
        jne     @B
        ret
SumBlock ENDP

; The number is on the stack, and the procedure removes it.
PrintDword PROC
        push    bp
        mov     bp, sp
        mov     cx, 8
Digit:  rol     DWORD PTR [bp+4], 4
        mov     dl, [bp+4]
        and     dl, 0Fh
        cmp     dl, 10
        jb      @F
        add     dl, 'A' - '0' - 10
@@:     add     dl, '0'
        mov     ah, 2
        int     21h
        loop    Digit
        pop     bp
        ret     4
PrintDword ENDP
        END     Main
