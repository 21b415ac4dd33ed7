; A ring 3 procedure prints through a call gate and a conforming segment, then leaves by a second gate.
                .386P

DESC            STRUC
LimitL          DW      0
BaseL           DW      0
BaseM           DB      0
Attrib          DW      0
BaseH           DB      0
DESC            ENDS

GATE            STRUC
OffsetL         DW      0
Selector        DW      0
DCount          DB      0
GType           DB      0
OffsetH         DW      0
GATE            ENDS

AT_DATA         =       92H
AT_CODE         =       98H
AT_CONFORM      =       9EH
AT_TSS          =       89H
AT_GATE         =       8CH
D32             =       4000H
DPL3            =       60H
RPL3            =       3

CALL32          MACRO   SEL
                DB      9AH
                DD      0
                DW      SEL
                ENDM

GDTSEG          SEGMENT PARA USE16
GDT             DESC    <>
NORMAL          DESC    <0FFFFH,0,0,AT_DATA>
VIDEO           DESC    <0FFFH,8000H,0BH,AT_DATA>
FIRST           LABEL   BYTE
D_REAL          DESC    <0FFFFH,REALSEG,0,AT_CODE>
D_KERN          DESC    <KERNLEN-1,KERNSEG,0,AT_CODE+D32>
D_LIB           DESC    <LIBLEN-1,LIBSEG,0,AT_CONFORM+D32>
D_USER          DESC    <USERLEN-1,USERSEG,0,AT_CODE+D32+DPL3>
D_STK0          DESC    <511,STK0SEG,0,AT_DATA+D32>
D_STK3          DESC    <511,STK3SEG,0,AT_DATA+D32+DPL3>
D_TSS           DESC    <103,TSSSEG,0,AT_TSS>
NUMBER          =       ($-FIRST)/8
G_SHOW          GATE    <SHOW-KERNBEG,D_KERN-GDT,1,AT_GATE+DPL3>
G_EXIT          GATE    <LEAVEPM-KERNBEG,D_KERN-GDT,0,AT_GATE+DPL3>
VGDTR           DW      $-GDT-1
                DD      0
GDTSEG          ENDS

TSSSEG          SEGMENT PARA USE16
                DD      0
                DD      512,D_STK0-GDT
                DD      22 DUP (0)
                DW      0,104
TSSSEG          ENDS

STK0SEG         SEGMENT PARA STACK USE16
                DB      512 DUP (0)
STK0SEG         ENDS

STK3SEG         SEGMENT PARA USE16
                DB      512 DUP (0)
STK3SEG         ENDS

LIBSEG          SEGMENT PARA USE32
                ASSUME  CS:LIBSEG
GETCPL          PROC    FAR
                MOV     EAX,CS
                AND     EAX,3
                ADD     AL,'0'
                RET
GETCPL          ENDP
LIBLEN          =       $-GETCPL
LIBSEG          ENDS

KERNSEG         SEGMENT PARA USE32
                ASSUME  CS:KERNSEG
KERNBEG:        MOV     AX,D_STK0-GDT
                MOV     SS,AX
                MOV     ESP,512
                MOV     AX,D_TSS-GDT
                LTR     AX
                XOR     EDI,EDI
                CALL32  D_LIB-GDT
                PUSH    EAX
                CALL32  G_SHOW-GDT
                PUSH    D_STK3-GDT+RPL3
                PUSH    512
                PUSH    D_USER-GDT+RPL3
                PUSH    0
                RETF

SHOW            PROC    FAR
                PUSH    EBP
                MOV     EBP,ESP
                MOV     AX,VIDEO-GDT
                MOV     ES,AX
                MOV     EAX,[EBP+12]
                MOV     AH,4EH
                STOSW
                POP     EBP
                RET     4
SHOW            ENDP

LEAVEPM:        DB      0EAH
                DD      OFFSET TOREAL
                DW      D_REAL-GDT
KERNLEN         =       $-KERNBEG
KERNSEG         ENDS

USERSEG         SEGMENT PARA USE32
                ASSUME  CS:USERSEG
USERBEG:        MOV     ECX,3
AGAIN:          CALL32  D_LIB-GDT
                PUSH    EAX
                CALL32  G_SHOW-GDT+RPL3
                LOOP    AGAIN
                CALL32  G_EXIT-GDT+RPL3
USERLEN         =       $-USERBEG
USERSEG         ENDS

REALSEG         SEGMENT PARA USE16
                ASSUME  CS:REALSEG,DS:GDTSEG
START:          MOV     AX,GDTSEG
                MOV     DS,AX
                MOV     BX,16
                MUL     BX
                MOV     WORD PTR VGDTR+2,AX
                MOV     WORD PTR VGDTR+4,DX
                MOV     SI,OFFSET FIRST
                MOV     CX,NUMBER
INITG:          MOV     AX,[SI].BaseL
                MUL     BX
                MOV     [SI].BaseL,AX
                MOV     [SI].BaseM,DL
                ADD     SI,SIZE DESC
                LOOP    INITG
                LGDT    FWORD PTR VGDTR
                CLI
                CLD
                MOV     EAX,CR0
                OR      EAX,1
                MOV     CR0,EAX
                DB      0EAH
                DW      0,D_KERN-GDT

TOREAL:         MOV     AX,NORMAL-GDT
                MOV     DS,AX
                MOV     ES,AX
                MOV     SS,AX
                MOV     EAX,CR0
                AND     AL,11111110B
                MOV     CR0,EAX
                DB      0EAH
                DW      OFFSET INREAL,SEG INREAL
INREAL:         MOV     AX,STK0SEG
                MOV     SS,AX
                MOV     SP,512
                STI
                MOV     AX,4C00H
                INT     21H
REALSEG         ENDS
                END     START
