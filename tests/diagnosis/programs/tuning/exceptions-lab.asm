; Raises three exceptions on purpose in 16-bit protected mode, mends each one and goes on.
        .386P
DESCR   STRUC
LIMIT   DW      0
BASE_L  DW      0
BASE_M  DB      0
ACCESS  DB      0
        DW      0
DESCR   ENDS

TRAP    STRUC
OFFS    DW      0
SELECT  DW      16
        DB      0
KIND    DB      87H             ;286 trap gate
        DW      0
TRAP    ENDS

DATA    SEGMENT USE16
GDT0    DESCR   <>
GDT_DS  DESCR   <0FFFFH,0,0,92H>        ;8
GDT_CS  DESCR   <0FFFFH,0,0,9AH>        ;16
GDT_SS  DESCR   <0FFFFH,0,0,92H>        ;24
GDT_ES  DESCR   <3999,8000H,0BH,92H>    ;32
GDT_AR  DESCR   <7,0,0,92H>             ;40, covers ARRAY only
GDT_LEN =       $-GDT0
IDT     TRAP    <EXC00>
        TRAP    2 DUP (<OTHER>)
        TRAP    <EXC03>
        TRAP    9 DUP (<OTHER>)
        TRAP    <EXC13>
        TRAP    18 DUP (<OTHER>)
IDT_LEN =       $-IDT
PSEUDO  DW      0
        DD      0
POS     DW      1600
ARRAY   DW      10,20,30,40
T_DIV   DB      'DIVIDE ',0
T_BRK   DB      'BREAK ',0
T_GP    DB      'LIMIT ',0
T_BAD   DB      'UNEXPECTED EXCEPTION',0
T_END   DB      'DONE$'
DATA    ENDS

TEXT    SEGMENT USE16
        ASSUME  CS:TEXT,DS:DATA
EXC00   PROC
        PUSH    SI
        MOV     SI,OFFSET T_DIV
        CALL    WRITE
        POP     SI
        MOV     BX,4            ;A better divisor
        IRET
EXC00   ENDP

EXC03   PROC
        PUSH    SI
        MOV     SI,OFFSET T_BRK
        CALL    WRITE
        POP     SI
        IRET
EXC03   ENDP

EXC13   PROC
        PUSH    BP
        MOV     BP,SP
        PUSH    SI
        MOV     SI,OFFSET T_GP
        CALL    WRITE
        MOV     WORD PTR [BP+4],OFFSET SUMMED
        POP     SI
        POP     BP
        ADD     SP,2            ;The error code
        IRET
EXC13   ENDP

OTHER   PROC
        MOV     SI,OFFSET T_BAD
        CALL    WRITE
        CLI
        HLT
OTHER   ENDP

WRITE   PROC
        PUSH    AX
        PUSH    DI
        MOV     DI,POS
        MOV     AH,1EH
W1:     LODSB
        OR      AL,AL
        JZ      W2
        STOSW
        JMP     W1
W2:     MOV     POS,DI
        POP     DI
        POP     AX
        RET
WRITE   ENDP

;AX = segment, EDX = offset, BX = descriptor
FILL    PROC
        MOVZX   EAX,AX
        SHL     EAX,4
        ADD     EAX,EDX
        MOV     [BX].BASE_L,AX
        ROR     EAX,16
        MOV     [BX].BASE_M,AL
        ROR     EAX,16
        RET
FILL    ENDP

MAIN    PROC
        MOV     AX,DATA
        MOV     DS,AX
        CLD
        MOV     EDX,OFFSET ARRAY
        MOV     BX,OFFSET GDT_AR
        CALL    FILL
        XOR     EDX,EDX
        MOV     AX,CS
        MOV     BX,OFFSET GDT_CS
        CALL    FILL
        MOV     AX,SS
        MOV     BX,OFFSET GDT_SS
        CALL    FILL
        MOV     AX,DS
        MOV     BX,OFFSET GDT_DS
        CALL    FILL
        MOV     DWORD PTR PSEUDO+2,EAX
        MOV     PSEUDO,GDT_LEN-1
        LGDT    FWORD PTR PSEUDO
        CLI
        ADD     DWORD PTR PSEUDO+2,OFFSET IDT
        MOV     PSEUDO,IDT_LEN-1
        LIDT    FWORD PTR PSEUDO
        MOV     EAX,CR0
        OR      EAX,1
        MOV     CR0,EAX
        DB      0EAH
        DW      OFFSET PROT,16
PROT:   MOV     AX,8
        MOV     DS,AX
        MOV     AX,24
        MOV     SS,AX
        MOV     AX,32
        MOV     ES,AX
        MOV     AX,40
        MOV     FS,AX

        XOR     AX,AX           ;Add until the segment ends
        XOR     SI,SI
NEXT:   ADD     AX,FS:[SI]
        ADD     SI,2
        JMP     NEXT
SUMMED: XOR     DX,DX
        XOR     BX,BX
        DIV     BX
        INT     3
        AAM
        OR      AX,3030H
        MOV     DI,POS
        MOV     ES:[DI],AH
        MOV     ES:[DI+2],AL

        MOV     AX,8
        MOV     ES,AX
        MOV     FS,AX
        MOV     EAX,CR0
        AND     EAX,0FFFFFFFEH
        MOV     CR0,EAX
        DB      0EAH
        DW      OFFSET BACK,TEXT
BACK:   MOV     AX,DATA
        MOV     DS,AX
        MOV     AX,STK
        MOV     SS,AX
        MOV     PSEUDO,3FFH
        MOV     DWORD PTR PSEUDO+2,0
        LIDT    FWORD PTR PSEUDO
        STI
        MOV     AH,09H
        LEA     DX,T_END
        INT     21H
        MOV     AX,4C00H
        INT     21H
MAIN    ENDP
TEXT    ENDS

STK     SEGMENT STACK USE16
        DB      256 DUP (0)
STK     ENDS
        END     MAIN
