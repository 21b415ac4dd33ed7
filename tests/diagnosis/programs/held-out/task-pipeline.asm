; Two tasks with their own LDTs pass letters through a mailbox, and jump to each other to encode a word.
	.386P

TSS386	STRUC
tLink	DD	0
tStacks	DD	6 DUP (0)
tCR3	DD	0
tEIP	DD	0
tFlags	DD	2
tRegs	DD	4 DUP (0)
tESP	DD	0
tMore	DD	3 DUP (0)
tES	DD	0
tCS	DD	0
tSS	DD	0
tDS	DD	0
tFS	DD	0
tGS	DD	0
tLDT	DD	0
tTrap	DW	0
tIOMap	DW	104
TSS386	ENDS

ACC_CODE = 9Ah
ACC_DATA = 92h
ACC_LDT  = 82h
ACC_TSS  = 89h

CodeSel  = 1*8
SysSel   = 2*8
MainTask = 3*8
ReadTask = 4*8
CodeTask = 5*8
ReadLdt  = 6*8
CodeLdt  = 7*8
Private  = 0*8+4		; the same selector in both LDTs

SWITCH	MACRO	task
	DB	0EAh
	DW	0, task
	ENDM

DEFINE	MACRO	slot, segname, start, bytes, rights
	mov	di, OFFSET slot
	mov	ax, segname
	mov	bx, start
	mov	cx, bytes-1
	mov	dl, rights
	call	MakeDesc
	ENDM

Sys	SEGMENT	PARA STACK USE16
Gdt	DQ	8 DUP (0)
Ldt1	DQ	0
Ldt2	DQ	0
GdtReg	DW	8*8-1
GdtAddr	DD	0
Tss0	TSS386	<>
Tss1	TSS386	<>
Tss2	TSS386	<>
Mailbox	DB	0
	DB	511 DUP (0)
Sys	ENDS

Data1	SEGMENT	PARA USE16
Plain	DB	'PROTECTED', 0
	DB	118 DUP (0)
Data1	ENDS

Data2	SEGMENT	PARA USE16
Secret	DB	128 DUP ('$')
Data2	ENDS

Code	SEGMENT	PARA USE16
	ASSUME	CS:Code, DS:Sys, SS:Sys

MakeDesc PROC	NEAR
	movzx	eax, ax
	movzx	ebx, bx
	shl	eax, 4
	add	eax, ebx
	mov	[di], cx
	mov	[di+2], eax
	mov	[di+5], dl
	ret
MakeDesc ENDP

; BX = the TSS, AX = where the task starts, DX = its LDT
MakeTask PROC	NEAR
	mov	WORD PTR [bx].tEIP, ax
	mov	WORD PTR [bx].tLDT, dx
	mov	[bx].tCS, CodeSel
	mov	[bx].tDS, Private
	mov	[bx].tSS, Private
	mov	[bx].tESP, 128
	mov	[bx].tES, SysSel
	ret
MakeTask ENDP

Begin:	mov	ax, Sys
	mov	ds, ax
	DEFINE	Gdt+CodeSel, Code, 0, 10000h, ACC_CODE
	DEFINE	Gdt+SysSel, Sys, 0, 10000h, ACC_DATA
	DEFINE	Gdt+MainTask, Sys, <OFFSET Tss0>, 104, ACC_TSS
	DEFINE	Gdt+ReadTask, Sys, <OFFSET Tss1>, 104, ACC_TSS
	DEFINE	Gdt+CodeTask, Sys, <OFFSET Tss2>, 104, ACC_TSS
	DEFINE	Gdt+ReadLdt, Sys, <OFFSET Ldt1>, 8, ACC_LDT
	DEFINE	Gdt+CodeLdt, Sys, <OFFSET Ldt2>, 8, ACC_LDT
	DEFINE	Ldt1, Data1, 0, 128, ACC_DATA
	DEFINE	Ldt2, Data2, 0, 128, ACC_DATA
	mov	bx, OFFSET Tss1
	mov	ax, OFFSET Reader
	mov	dx, ReadLdt
	call	MakeTask
	mov	bx, OFFSET Tss2
	mov	ax, OFFSET Coder
	mov	dx, CodeLdt
	call	MakeTask

	mov	eax, Sys
	shl	eax, 4
	mov	GdtAddr, eax
	cli
	lgdt	FWORD PTR GdtReg
	mov	eax, cr0
	or	ax, 1
	mov	cr0, eax
	DB	0EAh
	DW	OFFSET Virtual, CodeSel

Virtual:
	mov	ax, SysSel
	mov	ds, ax
	mov	es, ax
	mov	ss, ax
	mov	fs, ax
	mov	gs, ax
	mov	ax, MainTask
	ltr	ax
	SWITCH	ReadTask

	clts
	mov	eax, cr0
	and	ax, 0FFFEh
	mov	cr0, eax
	DB	0EAh
	DW	OFFSET Real, Code
Real:	mov	ax, Sys
	mov	ss, ax
	sti
	mov	ax, Data2
	mov	ds, ax
	mov	dx, OFFSET Secret
	mov	ah, 09h
	int	21h
	mov	ax, 4C00h
	int	21h

	ASSUME	DS:Data1, ES:Sys, SS:NOTHING
Reader:	mov	si, OFFSET Plain
Fetch:	lodsb
	or	al, al
	jz	NoMore
	mov	Mailbox, al
	SWITCH	CodeTask
	jmp	Fetch
NoMore:	SWITCH	MainTask

	ASSUME	DS:Data2
Coder:	xor	di, di
Take:	mov	al, Mailbox
	call	Rot13
	mov	Secret[di], al
	inc	di
	SWITCH	ReadTask
	jmp	Take

Rot13	PROC	NEAR
	add	al, 13
	cmp	al, 'Z'
	jbe	InRange
	sub	al, 26
InRange: ret
Rot13	ENDP

Code	ENDS
	END	Begin
