; A recursion in ring 3 outgrows its expand-down stack, and the handler of exception 12 lowers the limit.
        .MODEL  TINY
        .CODE
        .386P
        ORG     100h

SEL_CODE0       EQU     08h
SEL_DATA0       EQU     10h
SEL_CODE3       EQU     18h + 3
SEL_STACK3      EQU     20h + 3
SEL_TSS         EQU     28h
SEL_GATE        EQU     30h + 3
STEP            EQU     64

DESC    MACRO   lim, rights
        DW      lim, 0
        DB      0, rights, 0, 0
        ENDM

START:  MOV     SP, OFFSET STACK0
        MOV     REAL_CS, CS
        MOV     AX, CS
        MOVZX   EAX, AX
        SHL     EAX, 4
        ADD     GDT_BASE, EAX
        ADD     IDT_BASE, EAX
        MOV     SI, OFFSET GDT + 8
        MOV     CX, 5                   ; every segment starts in ours
RELOC:  ADD     [SI+2], EAX
        ADD     SI, 8
        LOOP    RELOC
        ADD     DWORD PTR GDT[SEL_TSS+2], OFFSET TSS

        CLI
        SIDT    FWORD PTR OLD_IDT
        LGDT    FWORD PTR GDT_REG
        LIDT    FWORD PTR IDT_REG
        MOV     EAX, CR0
        OR      AL, 1
        MOV     CR0, EAX
        PUSH    SEL_CODE0
        PUSH    OFFSET PROT
        RETF

PROT:   MOV     AX, SEL_DATA0
        MOV     DS, AX
        MOV     ES, AX
        MOV     SS, AX
        MOV     AX, SEL_TSS
        LTR     AX
        PUSH    SEL_STACK3
        PUSH    0F000h
        PUSH    SEL_CODE3
        PUSH    OFFSET USER
        RETF

; ----- ring 3 -----
USER:   PUSH    100
        CALL    SUM
        DB      9Ah
        DW      0, SEL_GATE

; AX = 1 + 2 + ... + n, with n on the stack
SUM     PROC    NEAR
        PUSH    BP
        MOV     BP, SP
        MOV     AX, [BP+4]
        OR      AX, AX
        JZ      SUM_END
        DEC     AX
        PUSH    AX
        CALL    SUM
        ADD     AX, [BP+4]
SUM_END:
        POP     BP
        RET     2
SUM     ENDP

; ----- ring 0 -----
EXC_SS  PROC
        PUSH    DS
        PUSH    AX
        MOV     AX, SEL_DATA0
        MOV     DS, AX
        CMP     WORD PTR GDT[20h], 0E000h
        JB      EXC_ANY
        SUB     WORD PTR GDT[20h], STEP
        INC     GROWN
        POP     AX
        POP     DS
        ADD     SP, 2                   ; the error code
        IRET
EXC_SS  ENDP

EXC_ANY:
        MOV     AL, '!'
        OUT     0E9h, AL
        HLT

FINISH: MOV     BX, SEL_DATA0
        MOV     DS, BX
        MOV     ES, BX
        MOV     EBX, CR0
        AND     BL, 0FEh
        MOV     CR0, EBX
        DB      0EAh
        DW      OFFSET REAL
REAL_CS DW      ?

REAL:   MOV     BX, CS
        MOV     DS, BX
        MOV     ES, BX
        MOV     SS, BX
        MOV     SP, OFFSET STACK0
        LIDT    FWORD PTR OLD_IDT
        STI
        CALL    WRITE
        MOV     AX, GROWN
        CALL    WRITE
        MOV     AX, 4C00h
        INT     21h

WRITE   PROC    NEAR
        PUSH    ' ' - '0'
        MOV     CX, 1
        MOV     BX, 10
W1:     XOR     DX, DX
        DIV     BX
        PUSH    DX
        INC     CX
        TEST    AX, AX
        JNZ     W1
W2:     POP     DX
        ADD     DL, '0'
        MOV     AH, 2
        INT     21h
        LOOP    W2
        RET
WRITE   ENDP

GDT     LABEL   BYTE
        DESC    0, 0
        DESC    0FFFFh, 9Ah
        DESC    0FFFFh, 92h
        DESC    0FFFFh, 0FAh
        DESC    0EFBFh, 0F6h            ; 64 bytes below F000h at first
        DESC    43, 81h                 ; a 286 TSS
        DW      OFFSET FINISH, SEL_CODE0, 0E400h, 0
GDT_REG  DW     $ - GDT - 1
GDT_BASE DD     OFFSET GDT

IDT     LABEL   BYTE
        REPT    12
        DW      OFFSET EXC_ANY, SEL_CODE0, 8600h, 0
        ENDM
        DW      OFFSET EXC_SS, SEL_CODE0, 8600h, 0
        DW      OFFSET EXC_ANY, SEL_CODE0, 8600h, 0
IDT_REG  DW     $ - IDT - 1
IDT_BASE DD     OFFSET IDT

OLD_IDT DW      3 DUP (0)
GROWN   DW      0
TSS     DW      0, OFFSET STACK0, SEL_DATA0, 19 DUP (0)
        DW      200 DUP (0)
STACK0  LABEL   WORD
        END     START
