; Ring 3 code tries eight ports under an I/O permission bitmap, and exception 13 marks the refused ones.
        IDEAL
        P386
        MODEL   small
        STACK   512

STRUC   Segm
  Limit   dw    0FFFFh
  BaseLo  dw    0
  BaseMid db    0
  Rights  db    0
  Extra   dw    0
ENDS

STRUC   Trap
  Entry   dw    0
  Target  dw    0
  Kind    dw    0
  EntryHi dw    0
ENDS

MACRO   FarJump selector, place
        db      0EAh
        dw      OFFSET place, selector
ENDM

        DATASEG
Gdt     Segm    <0>
KCode   Segm    <,,,9Ah>
KData   Segm    <,,,92h>
KStack  Segm    <,,,92h>
UCode   Segm    <,,,0FAh>
UData   Segm    <,,,0F2h>
Task    Segm    <TssEnd-Tss-1,,,89h>
GdtEnd  =       $

selKCode  = KCode - Gdt
selKData  = KData - Gdt
selKStack = KStack - Gdt
selUCode  = UCode - Gdt + 3
selUData  = UData - Gdt + 3
selTask   = Task - Gdt

Idt     Trap    13 DUP (<>)
        Trap    <Refused, selKCode, 8E00h>
        Trap    18 DUP (<>)
        Trap    <Quit, selKCode, 0EE00h>        ; INT 20h
IdtEnd  =       $

Tss     dd      0
Esp0    dd      0
        dd      selKStack
        db      90 DUP (0)
        dw      IoMap - Tss
IoMap   db      32 DUP (0FFh)                   ; ports 0 to FFh
        db      0FFh
TssEnd  =       $

DosSs   dw      ?
Pointer dw      ?, ?, ?
Ports   dw      21h, 40h, 61h, 64h, 71h, 92h, 0A1h, 3DAh
Report  db      '++++++++', 13, 10, '$'
        dw      64 DUP (?)
UserTop =       $

        CODESEG
; AX:DX is a real-mode address. Returns it as a linear one in EAX.
PROC    Linear
        movzx   eax, ax
        movzx   edx, dx
        shl     eax, 4
        add     eax, edx
        ret
ENDP

MACRO   Place   what, segreg, displacement
        mov     ax, segreg
        mov     dx, displacement
        call    Linear
        or      [DWORD what.BaseLo], eax
ENDM

Main:   mov     ax, @data
        mov     ds, ax
        Place   KCode, cs, 0
        Place   UCode, cs, 0
        Place   KData, ds, 0
        Place   UData, ds, 0
        Place   KStack, ss, 0
        Place   Task, ds, <OFFSET Tss>
        mov     [WORD Esp0], sp
        mov     [DosSs], ss

        mov     ax, 61h                         ; the three ports that are allowed
        btr     [WORD IoMap], ax
        mov     ax, 71h
        btr     [WORD IoMap], ax
        mov     ax, 0A1h
        btr     [WORD IoMap], ax

        cli
        mov     ax, ds
        mov     dx, OFFSET Gdt
        call    Linear
        mov     [Pointer], GdtEnd - Gdt - 1
        mov     [DWORD Pointer+2], eax
        lgdt    [FWORD Pointer]
        add     [DWORD Pointer+2], Idt - Gdt
        mov     [Pointer], IdtEnd - Idt - 1
        lidt    [FWORD Pointer]
        mov     eax, cr0
        or      al, 1
        mov     cr0, eax
        FarJump selKCode, Kernel

Kernel: mov     ax, selKStack
        mov     ss, ax
        mov     ax, selTask
        ltr     ax
        push    selUData
        push    OFFSET UserTop
        push    2                               ; IOPL = 0, IF = 0
        push    selUCode
        push    OFFSET User
        iret

User:   mov     ax, selUData
        mov     ds, ax
        xor     bx, bx
Try:    mov     si, bx
        add     si, si
        mov     dx, [Ports+si]
        in      al, dx
        inc     bx
        cmp     bx, 8
        jb      Try
        int     20h

PROC    Refused
        push    bp
        mov     bp, sp
        push    si
        mov     si, [bp+6]
        cmp     [BYTE cs:si], 0ECh              ; IN AL, DX
        jne     Broken
        mov     [Report+bx], '-'
        inc     [WORD bp+6]
        pop     si
        pop     bp
        add     sp, 4
        iretd
Broken: mov     al, 'G'
        out     0E9h, al
        hlt
ENDP

Quit:   mov     ax, selKData
        mov     ds, ax
        mov     es, ax
        mov     [Pointer], 3FFh
        mov     [DWORD Pointer+2], 0
        lidt    [FWORD Pointer]
        mov     eax, cr0
        and     al, 0FEh
        mov     cr0, eax
        FarJump @code, Dos

Dos:    mov     ax, @data
        mov     ds, ax
        mov     ss, [DosSs]
        sti
        mov     ah, 9
        mov     dx, OFFSET Report
        int     21h
        mov     ax, 4C00h
        int     21h
        END     Main
