; Three segments share one buffer, and the handler of exception 11 brings in the one that is wanted.
	p386
	locals

dsc	struc
len	dw	?
adr	dw	?
adr2	db	?
rights	db	?
	dw	0
dsc	ends

PRESENT	equ	80h
PIECE	equ	16

sseg	segment	stack use16
	db	300 dup (?)
sseg	ends

dseg	segment	use16
gdt	dsc	<0,0,0,0>
	dsc	<0ffffh,0,0,9ah>	; 08 code
	dsc	<0ffffh,0,0,92h>	; 10 data
	dsc	<0ffffh,0,0,92h>	; 18 stack
virt	dsc	3 dup (<PIECE-1,0,0,12h>) ; 20, 28, 30
gdt_end	label	byte

idt	dw	11 dup (offset fatal, 8, 8e00h, 0)
	dw	offset absent, 8, 8e00h, 0
	dw	5 dup (offset fatal, 8, 8e00h, 0)
idt_end	label	byte

ptr48	dp	0
loaded	dw	20h
swaps	db	'0'
order	dw	28h, 20h, 20h, 30h, 28h, 0
store	db	'segments        ', 'Absent          ', 'work            '
buffer	db	PIECE dup (?)
line	db	80 dup ('$')
dseg	ends

cseg	segment	use16
	assume	cs:cseg, ds:dseg

fatal:	mov	al, 'F'
	out	0e9h, al
	hlt

absent	proc
	push	bp
	mov	bp, sp
	push	ax bx cx si di es
	mov	bx, loaded
	and	gdt[bx].rights, not PRESENT
	mov	bx, [bp+2]
	and	bx, 0fff8h
	or	gdt[bx].rights, PRESENT
	mov	loaded, bx
	lea	si, [bx-20h]
	shl	si, 1
	add	si, offset store
	push	ds
	pop	es
	mov	di, offset buffer
	mov	cx, PIECE
	rep	movsb
	inc	swaps
	pop	es di si cx bx ax
	pop	bp
	add	sp, 4
	iretd
absent	endp

; ax:dx -> eax
phys	proc
	and	eax, 0ffffh
	and	edx, 0ffffh
	shl	eax, 4
	add	eax, edx
	ret
phys	endp

setup	proc
	call	phys
	mov	gdt[bx].adr, ax
	shr	eax, 16
	mov	gdt[bx].adr2, al
	add	bx, size dsc
	ret
setup	endp

work	proc
	mov	bx, offset order
	mov	di, offset line
@@piece:
	mov	cx, [bx]
	jcxz	@@done
	mov	fs, cx
	xor	si, si
@@char:	mov	al, fs:[si]
	inc	si
	stosb
	cmp	al, ' '
	jne	@@char
	add	bx, 2
	jmp	@@piece
@@done:	mov	al, swaps
	stosb
	ret
work	endp

run:	mov	ax, dseg
	mov	ds, ax
	cld
	mov	bx, 8
	xor	dx, dx
	irp	r, <cs, ds, ss>
	mov	ax, r
	call	setup
	endm
	mov	cx, 3
	mov	dx, offset buffer
each:	mov	ax, ds
	call	setup
	loop	each

	cli
	mov	ax, ds
	mov	dx, offset gdt
	call	phys
	mov	word ptr ptr48, gdt_end - gdt - 1
	mov	dword ptr ptr48+2, eax
	lgdt	ptr48
	mov	ax, ds
	mov	dx, offset idt
	call	phys
	mov	word ptr ptr48, idt_end - idt - 1
	mov	dword ptr ptr48+2, eax
	lidt	ptr48
	mov	eax, cr0
	or	al, 1
	mov	cr0, eax
	db	0eah
	dw	prot, 8
prot:	mov	ax, 10h
	mov	ds, ax
	mov	es, ax
	mov	ax, 18h
	mov	ss, ax
	call	work

	push	ds
	pop	fs
	mov	word ptr ptr48, 3ffh
	mov	dword ptr ptr48+2, 0
	lidt	ptr48
	mov	eax, cr0
	and	al, 0feh
	mov	cr0, eax
	db	0eah
	dd	unprot
unprot:	mov	ax, dseg
	mov	ds, ax
	mov	ax, sseg
	mov	ss, ax
	sti
	mov	dx, offset line
	mov	ah, 9
	int	21h
	mov	ah, 4ch
	int	21h
cseg	ends
	end	run
