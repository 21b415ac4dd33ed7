; Counts the instructions of a factorial with the trap flag, and shows both numbers on the screen.
.386P

Kod SEGMENT USE16
    ASSUME CS:Kod, DS:Kod, SS:Kod
    ORG 256

Begin:
    Mov Ax, 3
    Int 16
    Mov Ax, Cs
    Movzx Eax, Ax
    Shl Eax, 4
    Add GdtAddress, Eax
    Add IdtAddress, Eax
    Mov Word Ptr CodeEntry[2], Ax
    Mov Word Ptr DataEntry[2], Ax
    Shr Eax, 16
    Mov CodeEntry[4], Al
    Mov DataEntry[4], Al
    Mov Al, 255
    Out 33, Al
    Out 161, Al
    Cli
    Lgdt Fword Ptr GdtLimit
    Lidt Fword Ptr IdtLimit
    Mov Eax, Cr0
    Or Eax, 1
    Mov Cr0, Eax
    Db 234
    Dw Offset Inside, 8

Inside:
    Mov Ax, 16
    Mov Ds, Ax
    Mov Ss, Ax
    Mov Sp, Offset StackTop
    Mov Ax, 24
    Mov Es, Ax

    Pushf
    Pop Ax
    Or Ax, 256
    Push Ax
    Popf
    Mov Ecx, 10
    Call Factorial
    Int 4

    Mov Di, 30
    Call Decimal
    Mov Eax, Steps
    Mov Di, 190
    Call Decimal
Forever:
    Jmp Forever

Factorial Proc
    Mov Eax, 1
    Cmp Ecx, 1
    Jbe Trivial
    Push Ecx
    Dec Ecx
    Call Factorial
    Pop Ecx
    Mul Ecx
Trivial:
    Ret
Factorial Endp

Decimal Proc
    Mov Ebx, 10
    Std
NextDigit:
    Sub Edx, Edx
    Div Ebx
    Xchg Ax, Dx
    Add Al, 48
    Mov Ah, 15
    Stosw
    Xchg Ax, Dx
    And Eax, Eax
    Jnz NextDigit
    Cld
    Ret
Decimal Endp

OnStep Proc
    Inc Steps
    Iret
OnStep Endp

StopTracing Proc
    Push Bp
    Mov Bp, Sp
    And Word Ptr [Bp+6], Not 256
    Pop Bp
    Iret
StopTracing Endp

OnError Proc
    Mov Ax, 24
    Mov Es, Ax
    Mov Word Ptr Es:[320], 79*256+'?'
    Hlt
OnError Endp

Gate Macro Handler
    Dw Offset Handler, 8
    Db 0, 134, 0, 0
Endm

Steps Dd 0
Gdt Db 8 Dup (0)
CodeEntry Db 255, 255, 0, 0, 0, 154, 0, 0
DataEntry Db 255, 255, 0, 0, 0, 146, 0, 0
TextEntry Db 159, 15, 0, 128, 11, 146, 0, 0
GdtLimit Dw 31
GdtAddress Dd Offset Gdt

Idt Label Word
    Gate OnError
    Gate OnStep
    Gate OnError
    Gate OnError
    Gate StopTracing
    Rept 12
    Gate OnError
    Endm
IdtLimit Dw $-Idt-1
IdtAddress Dd Offset Idt

    Dw 64 Dup (0)
StackTop Label Word
Kod ENDS
END Begin
