; A kernel calls the BIOS in virtual-8086 mode, with IOPL 3 and a monitor that reflects each INT.
	org	0x7c00
	bits	16

TSS	equ	0x10000		; 104 bytes, then a full I/O bitmap
TSSLEN	equ	104 + 8192 + 1
IDT	equ	0x14000
STACK0	equ	0x20000

; what the monitor finds on its stack after pushad
f_eip	equ	36
f_cs	equ	40
f_flags	equ	44
f_esp	equ	48
f_ss	equ	52

	push	cs
	pop	ds
	push	cs
	pop	es
	mov	ax,0x201
	mov	bx,part2
	mov	cx,2
	sub	dh,dh
	int	0x13
	cli
	mov	al,0xff		; no IRQs in this experiment
	out	0x21,al
	out	0xa1,al
	lgdt	[gdtinfo]
	mov	eax,cr0
	or	al,1
	mov	cr0,eax
	jmp	8:part2

; This part runs in V86 mode. It prints the size of base memory.
vmcode:	int	0x12
	sub	cx,cx
	mov	bx,10
.div:	sub	dx,dx
	div	bx
	push	dx
	inc	cx
	or	ax,ax
	jnz	.div
.put:	pop	ax
	add	ax,0x0e30
	mov	bx,7
	int	0x10
	loop	.put
	int	0xff		; back to the kernel

gdt	dd	0,0
	dw	0xffff,0,0x9a00,0xcf
	dw	0xffff,0,0x9200,0xcf
	dw	TSSLEN-1,TSS & 0xffff,0x8900 + (TSS >> 16),0
gdtinfo	dw	gdtinfo-gdt-1
	dd	gdt
idtinfo	dw	14*8-1		; an INT with a higher number raises #GP
	dd	IDT
ksp	dd	0
calls	db	0

	times	510-($-$$) db 0
	dw	0xaa55

	bits	32
part2:	mov	ax,16
	mov	ds,ax
	mov	es,ax
	mov	ss,ax
	mov	esp,STACK0
	cld
	mov	edi,TSS
	mov	ecx,(IDT + 14*8 - TSS)/4
	sub	eax,eax
	rep	stosd
	mov	byte [TSS+8],16
	mov	byte [TSS+102],104
	mov	byte [TSS+TSSLEN-1],0xff
	mov	ax,24
	ltr	ax
	mov	word [IDT+13*8],monitor
	mov	word [IDT+13*8+2],8
	mov	word [IDT+13*8+4],0x8e00
	lidt	[idtinfo]

	mov	ebx,vmcode
	call	run86
	mov	al,[calls]
	add	al,'0'
	out	0xe9,al
halt:	hlt
	jmp	halt

; runs 0000:bx until it does int 0xff
run86:	pushad
	mov	[ksp],esp
	mov	[TSS+4],esp
	push	dword 0		; gs
	push	dword 0		; fs
	push	dword 0		; ds
	push	dword 0		; es
	push	dword 0		; ss
	push	dword 0x7000	; sp
	push	dword 0x23002	; VM, IOPL 3
	push	dword 0		; cs
	push	ebx
	iretd

monitor:
	pushad
	mov	ebp,esp
	mov	ax,ss
	mov	ds,ax
	mov	es,ax
	test	dword [ebp+f_flags],0x20000
	jz	die
	movzx	esi,word [ebp+f_cs]
	shl	esi,4
	add	esi,[ebp+f_eip]
	cmp	byte [esi],0xcd
	jne	die
	movzx	ebx,byte [esi+1]
	cmp	bl,0xff
	je	.leave
	inc	byte [calls]

	sub	word [ebp+f_esp],6
	movzx	edi,word [ebp+f_ss]
	shl	edi,4
	movzx	eax,word [ebp+f_esp]
	add	edi,eax
	mov	eax,[ebp+f_eip]
	add	eax,2
	mov	[edi],ax
	mov	ax,[ebp+f_cs]
	mov	[edi+2],ax
	mov	ax,[ebp+f_flags]
	mov	[edi+4],ax
	and	word [ebp+f_flags],~0x300
	mov	ax,[ebx*4]
	mov	[ebp+f_eip],ax
	mov	ax,[ebx*4+2]
	mov	[ebp+f_cs],ax
	popad
	add	esp,4
	iretd

.leave:	mov	esp,[ksp]
	popad
	ret

die:	mov	al,'#'
	out	0xe9,al
	jmp	$

	times	1024-($-$$) db 0
