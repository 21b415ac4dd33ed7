; The main task calls a second task ten times, and each call gives the next Fibonacci number.
.586p

Descriptor struct
  wLimit  dw 0
  wBase   dw 0
  bBase   db 0
  bType   db 0
  bFlags  db 0
  bTop    db 0
Descriptor ends

TaskState struct
  tLink   dd 0
  tStacks dd 6 dup (0)
  tCR3    dd 0
  tEIP    dd 0
  tFlags  dd 0
  tEAX    dd 0
  tECX    dd 0
  tEDX    dd 0
  tEBX    dd 0
  tESP    dd 0
  tEBP    dd 0
  tESI    dd 0
  tEDI    dd 0
  tES     dd 0
  tCS     dd 0
  tSS     dd 0
  tDS     dd 0
  tFS     dd 0
  tGS     dd 0
  tLDT    dd 0
  tTrap   dw 0
  tIoMap  dw 104
TaskState ends

FarJump macro target, selector
  db 0EAh
  dw offset target, selector
endm

FarCall macro selector
  db 9Ah
  dw 0, selector
endm

DSeg segment use16
Gdt       Descriptor <>
CodeDesc  Descriptor <0FFFFh, 0, 0, 9Ah>
DataDesc  Descriptor <0FFFFh, 0, 0, 92h>
StackDesc Descriptor <0FFFFh, 0, 0, 92h>
MainDesc  Descriptor <103, 0, 0, 89h>
FibDesc   Descriptor <103, 0, 0, 89h>
GdtPtr    dw $ - Gdt - 1
          dd 0
CodeSel  = CodeDesc - Gdt
DataSel  = DataDesc - Gdt
StackSel = StackDesc - Gdt
MainSel  = MainDesc - Gdt
FibSel   = FibDesc - Gdt

MainTss   TaskState <>
FibTss    TaskState <>
Value     dw 0
Numbers   dw 10 dup (0)
          db 128 dup (0)
FibStack  label word
DSeg ends

SSeg segment stack use16
  dw 128 dup (?)
SSeg ends

CSeg segment use16
  assume cs:CSeg, ds:DSeg, ss:SSeg

; SetBase(segment, offset, descriptor)
SetBase proc
  push bp
  mov bp, sp
  movzx eax, word ptr [bp+8]
  shl eax, 4
  movzx edx, word ptr [bp+6]
  add eax, edx
  mov bx, [bp+4]
  mov [bx].wBase, ax
  shr eax, 16
  mov [bx].bBase, al
  pop bp
  ret 6
SetBase endp

Place macro segm, offs, desc
  push segm
  push offs
  push offset desc
  call SetBase
endm

FibTask proc
  xor ax, ax
  mov dx, 1
Produce:
  xadd ax, dx
  mov Value, ax
  iret
  jmp Produce
FibTask endp

Start:
  mov ax, DSeg
  mov ds, ax
  Place cs, 0, CodeDesc
  Place ds, 0, DataDesc
  Place ss, 0, StackDesc
  Place ds, <offset MainTss>, MainDesc
  Place ds, <offset FibTss>, FibDesc
  mov eax, DSeg
  shl eax, 4
  mov dword ptr GdtPtr+2, eax

  mov word ptr FibTss.tEIP, offset FibTask
  mov FibTss.tCS, CodeSel
  mov FibTss.tDS, DataSel
  mov FibTss.tSS, DataSel
  mov word ptr FibTss.tESP, offset FibStack
  mov FibTss.tFlags, 2

  cli
  lgdt fword ptr GdtPtr
  mov eax, cr0
  or al, 1
  mov cr0, eax
  FarJump Protected, CodeSel
Protected:
  mov ax, DataSel
  mov ds, ax
  mov es, ax
  mov fs, ax
  mov gs, ax
  mov ax, StackSel
  mov ss, ax
  xor ax, ax
  lldt ax
  mov ax, MainSel
  ltr ax

  mov di, offset Numbers
  mov cx, 10
  cld
Collect:
  FarCall FibSel
  mov ax, Value
  stosw
  loop Collect

  clts
  mov eax, cr0
  and al, 0FEh
  mov cr0, eax
  FarJump RealMode, <seg RealMode>
RealMode:
  mov ax, DSeg
  mov ds, ax
  mov ax, SSeg
  mov ss, ax
  sti
  mov si, offset Numbers
  mov cx, 10
Show:
  lodsw
  aam
  or ax, 3030h
  xchg al, ah
  int 29h
  mov al, ah
  int 29h
  mov al, ' '
  int 29h
  loop Show
  mov ax, 4C00h
  int 21h
CSeg ends
end Start
