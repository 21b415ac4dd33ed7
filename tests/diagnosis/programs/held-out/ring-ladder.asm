; A number goes from ring 3 through gates to rings 2, 1 and 0, and each ring adds a digit for its own CPL.
.386p
LOCALS

Descriptor MACRO nm, limit, access, dpl
nm&_d   dw limit, 0
        db 0, access OR (dpl SHL 5), 0, 0
nm      = (nm&_d - GDT) OR dpl
ENDM

CallGate MACRO nm, selector, entry, params, dpl
nm&_d   dw OFFSET entry, selector
        db params, 84h OR (dpl SHL 5)
        dw 0
nm      = (nm&_d - GDT) OR dpl
ENDM

CallF MACRO selector
        db 9Ah
        dw 0, selector
ENDM

DSEG SEGMENT PARA USE16
GDT     dw 4 DUP (0)
        Descriptor Code0, 0FFFFh, 9Ah, 0
        Descriptor Code1, 0FFFFh, 9Ah, 1
        Descriptor Code2, 0FFFFh, 9Ah, 2
        Descriptor Code3, 0FFFFh, 9Ah, 3
        Descriptor Stack0, 0FFFFh, 92h, 0
        Descriptor Stack1, 2FFh, 92h, 1
        Descriptor Stack2, 1FFh, 92h, 2
        Descriptor Stack3, 0FFh, 92h, 3
        Descriptor TaskSeg, 67h, 89h, 0
        Descriptor Screen, 3999, 92h, 0
        CallGate ToRing2, Code2, Service2, 1, 3
        CallGate ToRing1, Code1, Service1, 1, 2
        CallGate ToRing0, Code0, Service0, 1, 1
        CallGate ToExit, Code0, Shutdown, 0, 3
GDTLen  = $ - GDT
GDTR    dw GDTLen - 1, 0, 0
TSS     dd 0
        dd 400h, Stack0
        dd 300h, Stack1
        dd 200h, Stack2
        dd 19 DUP (0)
DSEG ENDS

SSEG SEGMENT PARA STACK USE16
        db 400h DUP (?)
SSEG ENDS

CSEG SEGMENT PARA USE16
ASSUME cs:CSEG, ds:DSEG, ss:SSEG

; Gives CX descriptors from DI on the base AX * 16 + EDX.
SetBases PROC
        and eax, 0FFFFh
        shl eax, 4
        add eax, edx
        mov ebx, eax
        shr ebx, 16
@@next: mov [di+2], ax
        mov [di+4], bl
        add di, 8
        loop @@next
        ret
SetBases ENDP

Entry:  mov ax, DSEG
        mov ds, ax
        mov ax, 3
        int 10h
        xor edx, edx
        lea di, Code0_d
        mov ax, cs
        mov cx, 4
        call SetBases
        mov ax, ss
        mov cx, 4
        call SetBases
        mov ax, ds
        mov dx, OFFSET TSS
        inc cx
        call SetBases
        mov ax, 0B800h
        xor dx, dx
        inc cx
        call SetBases
        mov eax, DSEG
        shl eax, 4
        mov DWORD PTR GDTR+2, eax

        cli
        lgdt FWORD PTR GDTR
        mov eax, cr0
        or al, 1
        mov cr0, eax
        db 0EAh
        dw OFFSET Ring0, Code0
Ring0:  mov ax, Stack0
        mov ss, ax
        mov ax, TaskSeg
        ltr ax
        xor ax, ax
        mov ds, ax
        mov es, ax
        push Stack3 100h
        push Code3
        push OFFSET Ring3
        retf

; AX = AX * 16 + CPL
Append PROC
        mov dx, cs
        and dx, 3
        shl ax, 4
        or ax, dx
        ret
Append ENDP

Ring3:  xor ax, ax
        call Append
        push ax
        CallF ToRing2
        CallF ToExit

Service2 PROC FAR
        enter 0, 0
        mov ax, [bp+6]
        call Append
        push ax
        CallF ToRing1
        leave
        ret 2
Service2 ENDP

Service1 PROC FAR
        ARG value:WORD = ArgBytes
        push bp
        mov bp, sp
        mov ax, value
        call Append
        push ax
        CallF ToRing0
        pop bp
        ret ArgBytes
Service1 ENDP

Service0 PROC FAR
        push bp
        mov bp, sp
        push es
        mov ax, Screen
        mov es, ax
        mov ax, [bp+6]
        call Append
        mov di, 12*160 + 76
        mov cx, 4
@@show: rol ax, 4
        mov dx, ax
        and dx, 0Fh
        add dx, 1E30h
        mov es:[di], dx
        add di, 2
        loop @@show
        pop es
        pop bp
        ret 2
Service0 ENDP

Shutdown:
        mov ax, ss
        mov ds, ax
        mov es, ax
        mov eax, cr0
        and al, 0FEh
        mov cr0, eax
        db 0EAh
        dw OFFSET InDos, CSEG
InDos:  mov ax, SSEG
        mov ss, ax
        mov sp, 400h
        sti
        mov ax, 4C00h
        int 21h
CSEG ENDS
END Entry
