; Drops to ring 3, where a program adds up squares and prints the sum through INT 80h.
        BITS 16
        ORG 7C00h

KCODE   EQU 08h
KDATA   EQU 10h
UCODE   EQU 18h
UDATA   EQU 20h
TSSSEL  EQU 28h
IDTBASE EQU 1000h

Boot:   XOR AX, AX
        MOV DS, AX
        MOV ES, AX
        MOV SS, AX
        MOV SP, 7C00h
        MOV AX, 0203h
        MOV CX, 0002h
        MOV DH, 0
        MOV BX, 7E00h
        INT 13h
        CLI
        MOV AL, 0FFh                    ; no hardware interrupts are used
        OUT 21h, AL
        OUT 0A1h, AL
        LGDT [GdtPtr]
        MOV EAX, CR0
        OR AL, 1
        MOV CR0, EAX
        JMP KCODE:Kernel
        TIMES 510-($-$$) DB 0
        DW 0AA55h

        BITS 32
Kernel: MOV AX, KDATA
        MOV DS, AX
        MOV ES, AX
        MOV SS, AX
        MOV ESP, 70000h

        XOR EBX, EBX
.Traps: MOV EAX, Fault
        MOV DL, 8Eh
        CALL SetGate
        INC BL
        JNZ .Traps
        MOV BL, 80h
        MOV EAX, SysEntry
        MOV DL, 0EEh
        CALL SetGate
        LIDT [IdtPtr]

        MOV EAX, Tss
        MOV [Gdt+TSSSEL+2], AX
        SHR EAX, 16
        MOV [Gdt+TSSSEL+4], AL
        MOV [Tss+4], ESP
        MOV WORD [Tss+8], KDATA
        MOV AX, TSSSEL
        LTR AX

        MOV AX, UDATA|3
        MOV DS, AX
        MOV ES, AX
        PUSH DWORD UDATA|3
        PUSH DWORD 60000h
        PUSHFD
        PUSH DWORD UCODE|3
        PUSH DWORD UserMain
        IRETD

; EBX = vector, EAX = handler, DL = type
SetGate:
        MOV [IDTBASE+EBX*8], AX
        MOV WORD [IDTBASE+EBX*8+2], KCODE
        MOV BYTE [IDTBASE+EBX*8+4], 0
        MOV [IDTBASE+EBX*8+5], DL
        SHR EAX, 16
        MOV [IDTBASE+EBX*8+6], AX
        RET

Fault:  MOV AX, KDATA
        MOV DS, AX
        MOV EBX, sFault
        CALL SysPuts
        JMP $

SysEntry:
        PUSH DS
        PUSHAD
        MOV CX, KDATA
        MOV DS, CX
        CALL [SysTable+EAX*4]
        POPAD
        POP DS
        IRETD

SysPuts:
        MOV AL, [EBX]
        CMP AL, 0
        JE .End
        OUT 0E9h, AL
        INC EBX
        JMP SysPuts
.End:   RET

SysPutNum:
        MOV EAX, EBX
.Again: XOR EDX, EDX
        DIV DWORD [Ten]
        PUSH EDX
        OR EAX, EAX
        JZ .Last
        CALL .Again
.Last:  POP EAX
        ADD AL, 30h
        OUT 0E9h, AL
        RET

SysExit:
        MOV EBX, sBye
        CALL SysPuts
        HLT

UserMain:
        MOV EAX, 0
        MOV EBX, sSum
        INT 80h
        XOR EBX, EBX
        MOV ECX, 25
.Sum:   MOV EAX, ECX
        IMUL EAX, EAX
        ADD EBX, EAX
        LOOP .Sum
        MOV EAX, 1
        INT 80h
        MOV EAX, 2
        INT 80h

SysTable DD SysPuts, SysPutNum, SysExit
Ten     DD 10
sSum    DB 'sum of squares = ', 0
sBye    DB 10, 'process ended', 10, 0
sFault  DB 'Unhandled exception. System halted.', 10, 0

        ALIGN 8
Gdt     DW 0, 0, 0, 0
        DW 0FFFFh, 0, 9A00h, 00CFh
        DW 0FFFFh, 0, 9200h, 00CFh
        DW 0FFFFh, 0, 0FA00h, 00CFh
        DW 0FFFFh, 0, 0F200h, 00CFh
        DW 103, 0, 8900h, 0
GdtPtr  DW 6*8-1
        DD Gdt
IdtPtr  DW 256*8-1
        DD IDTBASE
Tss     TIMES 102 DB 0
        DW 104
        TIMES 2048-($-$$) DB 0
