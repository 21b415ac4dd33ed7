; Three kernel threads share the processor by a timer interrupt that swaps their stacks.
	org	0x7c00
	bits	16

NTHREADS	equ	3
STACKS		equ	0x30000
STACK_SIZE	equ	0x400

struc thread
	.esp	resd	1
	.done	resd	1
	.total	resd	1
	.pad	resd	1
endstruc

%macro segdesc 3	; base, limit, flags
	dw	%2 & 0xffff, %1 & 0xffff
	db	(%1 >> 16) & 0xff, %3 & 0xff
	db	((%3 >> 4) & 0xf0) | (%2 >> 16), %1 >> 24
%endmacro

	xor	ax, ax
	mov	ds, ax
	mov	es, ax
	mov	ss, ax
	mov	sp, 0x7c00
	mov	ax, 0x0202
	mov	bx, 0x7e00
	mov	cx, 2
	mov	dh, 0
	int	0x13
	cli
	lgdt	[gdt_ptr]
	smsw	ax
	or	ax, 1
	lmsw	ax
	jmp	8:main

gdt:	segdesc	0, 0, 0
	segdesc	0, 0xfffff, 0xc9a
	segdesc	0, 0xfffff, 0xc92
gdt_ptr:
	dw	gdt_ptr - gdt - 1
	dd	gdt
	times	510 - ($ - $$) db 0
	dw	0xaa55

	bits	32
main:	mov	ax, 16
	mov	ds, ax
	mov	es, ax
	mov	ss, ax
	mov	esp, STACKS

	mov	esi, port_setup
	xor	edx, edx
.port:	lodsw
	mov	dl, al
	mov	al, ah
	out	dx, al
	cmp	esi, port_setup.end
	jb	.port

	mov	eax, tick
	mov	[idt + 32*8], ax
	mov	dword [idt + 32*8 + 2], 0x8e000008
	lidt	[idt_ptr]

	mov	ebx, 1
.spawn:	call	create
	inc	ebx
	cmp	ebx, NTHREADS
	jbe	.spawn
	sti

	mov	ebx, threads + thread_size
.join:	hlt
	cmp	dword [ebx + thread.done], 0
	je	.join
	mov	eax, [ebx + thread.total]
	call	puthex
	add	ebx, thread_size
	cmp	ebx, threads.end
	jb	.join
	cli
	hlt

;; Builds the frame that the timer handler expects to find. ebx = thread number.
create:	mov	ebp, esp
	imul	eax, ebx, STACK_SIZE
	lea	esp, [STACKS + eax]
	push	ebx			; argument
	push	finish			; return address
	push	0x202			; eflags
	push	8			; cs
	push	worker			; eip
	pushad
	imul	eax, ebx, thread_size
	mov	[threads + eax + thread.esp], esp
	mov	esp, ebp
	ret

worker:	mov	edx, [esp + 4]
	xor	eax, eax
	mov	ecx, 4000
.add:	add	eax, edx
	add	eax, ecx
	loop	.add
	ret

finish:	mov	ebx, [current]
	mov	[ebx + thread.total], eax
	mov	dword [ebx + thread.done], 1
.idle:	hlt
	jmp	.idle

tick:	pushad
	mov	ebx, [current]
	mov	[ebx + thread.esp], esp
	add	ebx, thread_size
	cmp	ebx, threads.end
	jb	.pick
	mov	ebx, threads
.pick:	mov	[current], ebx
	mov	esp, [ebx + thread.esp]
	mov	al, 0x20
	out	0x20, al
	popad
	iretd

puthex:	mov	ecx, 8
.next:	rol	eax, 4
	push	eax
	and	al, 0x0f
	cmp	al, 10
	sbb	al, 0x69
	das
	out	0xe9, al
	pop	eax
	loop	.next
	mov	al, 10
	out	0xe9, al
	ret

port_setup:
	db	0x20, 0x11, 0x21, 32, 0x21, 4, 0x21, 1
	db	0x21, 0xfe
	db	0x43, 0x34, 0x40, 0x00, 0x40, 0x01
.end:

current:	dd	threads
threads:	times (NTHREADS + 1) * thread_size db 0
.end:
idt_ptr:	dw	33*8 - 1
		dd	idt
idt:		times 33 dq 0
	times	1536 - ($ - $$) db 0
