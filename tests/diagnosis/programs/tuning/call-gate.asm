; Ring 3 code in an LDT passes two numbers through a call gate, and ring 0 prints their product.
%macro SEGMENT_DESC 3
    dw (%2) & 0FFFFh
    dw (%1) & 0FFFFh
    db ((%1) >> 16) & 0FFh
    dw (%3) | (((%2) >> 8) & 0F00h)
    db (%1) >> 24
%endmacro
%macro CALL_GATE 4
    dw %2, %1
    db %3, %4
    dw 0
%endmacro
%define LINEAR(x) ((x) - $$ + 7C00h)

CODE32  equ 409Ah
DATA32  equ 4092h
RING3   equ 60h

    org 7C00h
    xor     ax, ax
    mov     ds, ax
    mov     es, ax
    mov     ss, ax
    mov     sp, 7C00h
    mov     ax, 0003h
    int     10h
    mov     ax, 0202h
    mov     bx, 7E00h
    mov     cx, 2
    mov     dh, 0
    int     13h
    cli
    lgdt    [GdtReg]
    mov     eax, cr0
    or      eax, 1
    mov     cr0, eax
    jmp     dword SelKernel:0
    times 510 - ($ - $$) db 0
    dw 0AA55h

GdtNull:    SEGMENT_DESC 0, 0, 0
GdtKernel:  SEGMENT_DESC LINEAR(KernelSeg), KernelLen - 1, CODE32
GdtStack0:  SEGMENT_DESC 20000h, 1FFh, DATA32
GdtScreen:  SEGMENT_DESC 0B8000h, 3999, DATA32
GdtTss:     SEGMENT_DESC LINEAR(TaskState), 103, 89h
GdtLdt:     SEGMENT_DESC LINEAR(Ldt), LdtLen - 1, 82h
GdtMul:     CALL_GATE SelKernel, Multiply - KernelSeg, 2, 8Ch + RING3
GdtQuit:    CALL_GATE SelKernel, Quit - KernelSeg, 0, 8Ch + RING3
GdtReg:     dw $ - GdtNull - 1
            dd GdtNull

SelKernel   equ GdtKernel - GdtNull
SelStack0   equ GdtStack0 - GdtNull
SelScreen   equ GdtScreen - GdtNull
SelTss      equ GdtTss - GdtNull
SelLdt      equ GdtLdt - GdtNull
SelMul      equ GdtMul - GdtNull + 3
SelQuit     equ GdtQuit - GdtNull + 3

Ldt:
LdtCode:    SEGMENT_DESC LINEAR(UserSeg), UserLen - 1, CODE32 + RING3
LdtData:    SEGMENT_DESC LINEAR(Pairs), PairsLen - 1, DATA32 + RING3
LdtStack:   SEGMENT_DESC 21000h, 1FFh, DATA32 + RING3
LdtLen      equ $ - Ldt

SelUCode    equ LdtCode - Ldt + 4 + 3
SelUData    equ LdtData - Ldt + 4 + 3
SelUStack   equ LdtStack - Ldt + 4 + 3

TaskState:  dd 0
            dd 200h, SelStack0
            times 22 dd 0
            dw 0, 104

Pairs:      dd 6, 7, 123, 45, 999, 999
PairsLen    equ $ - Pairs

[bits 32]
KernelSeg:
    mov     ax, SelStack0
    mov     ss, ax
    mov     esp, 200h
    mov     ax, SelTss
    ltr     ax
    mov     ax, SelLdt
    lldt    ax
    push    SelUStack
    push    200h
    push    SelUCode
    push    0
    retf

; The row is in EDI, and the two factors are on the stack.
Multiply:
    push    ebp
    mov     ebp, esp
    push    gs
    pushad
    mov     ax, SelScreen
    mov     gs, ax
    imul    edi, 160
    add     edi, 20
    mov     eax, [ebp + 12]
    mul     dword [ebp + 16]
    mov     ebx, 10
.1: xor     edx, edx
    div     ebx
    add     dx, 0A30h
    mov     [gs:edi], dx
    sub     edi, 2
    or      eax, eax
    jnz     .1
    popad
    pop     gs
    pop     ebp
    retf    8

Quit:
    hlt
    jmp     Quit
KernelLen   equ $ - KernelSeg

UserSeg:
    mov     ax, SelUData
    mov     ds, ax
    xor     esi, esi
    xor     edi, edi
.1: push    dword [esi]
    push    dword [esi + 4]
    call    SelMul:0
    inc     edi
    add     esi, 8
    cmp     esi, PairsLen
    jb      .1
    call    SelQuit:0
UserLen     equ $ - UserSeg
    times 1536 - ($ - $$) db 0
