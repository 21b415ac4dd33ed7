; Maps a kernel at C0000000h, removes the identity mapping and prints two translations.
%define VIRT_BASE   0xC0000000
%define LOAD_ADDR   0x8000
%define PAGE_DIR    0x20000
%define PAGE_TAB    0x21000
%define V2P(a)      ((a) - VIRT_BASE)

section .boot start=0 vstart=0x7C00
bits 16
	cli
	xor	ax, ax
	mov	ds, ax
	mov	es, ax
	mov	ss, ax
	mov	sp, 0x7C00
	mov	ax, 0x0204
	mov	bx, LOAD_ADDR
	mov	cx, 2
	xor	dh, dh
	int	0x13
	cli
	lgdt	[boot_gdtr]
	mov	eax, cr0
	or	al, 1
	mov	cr0, eax
	jmp	0x08:V2P(_start)

boot_gdtr:
	dw	23
	dd	V2P(gdt)
	times 510 - ($ - $$) db 0
	db	0x55, 0xAA

section .text start=512 vstart=VIRT_BASE+LOAD_ADDR
bits 32
_start:
	mov	eax, 0x10
	mov	ds, eax
	mov	es, eax
	mov	ss, eax

	mov	edi, PAGE_DIR
	xor	eax, eax
	mov	ecx, 1024
	cld
	rep	stosd

	mov	edi, PAGE_TAB
	mov	eax, 0x003		; present, writable
.fill:	stosd
	add	eax, 4096
	cmp	edi, PAGE_TAB + 4096
	jne	.fill

	mov	eax, PAGE_TAB | 3
	mov	[PAGE_DIR], eax
	mov	[PAGE_DIR + (VIRT_BASE >> 22) * 4], eax

	mov	eax, PAGE_DIR
	mov	cr3, eax
	mov	eax, cr0
	or	eax, 0x80010000		; PG and WP
	mov	cr0, eax
	lea	ecx, [higher]
	jmp	ecx

higher:
	mov	esp, stack_top
	lgdt	[gdtr]
	mov	dword [VIRT_BASE + PAGE_DIR], 0
	mov	eax, cr3
	mov	cr3, eax
	jmp	0x08:kmain

kmain:
	push	dword kmain
	call	show
	add	esp, 4
	push	dword VIRT_BASE + 0xB8123
	call	show
	add	esp, 4
	jmp	$

; void show(void *address)
show:
	push	ebp
	mov	ebp, esp
	push	ebx
	mov	ebx, [ebp + 8]
	mov	eax, ebx
	call	hex32
	mov	al, '>'
	out	0xE9, al
	push	ebx
	call	translate
	add	esp, 4
	call	hex32
	mov	al, 10
	out	0xE9, al
	pop	ebx
	pop	ebp
	ret

; uint32_t translate(void *address)
translate:
	mov	ecx, [esp + 4]
	mov	edx, ecx
	shr	edx, 22
	mov	edx, [VIRT_BASE + PAGE_DIR + edx * 4]
	and	edx, 0xFFFFF000
	add	edx, VIRT_BASE
	mov	eax, ecx
	shr	eax, 12
	and	eax, 0x3FF
	mov	eax, [edx + eax * 4]
	and	eax, ~0xFFF
	and	ecx, 0xFFF
	or	eax, ecx
	ret

hex32:
	mov	edx, eax
	mov	ecx, 8
.digit:	rol	edx, 4
	mov	eax, edx
	and	eax, 15
	mov	al, [digits + eax]
	out	0xE9, al
	loop	.digit
	ret

digits:	db	"0123456789abcdef"

	align	8
gdt:	dq	0
	dq	0x00CF9A000000FFFF
	dq	0x00CF92000000FFFF
gdtr:	dw	$ - gdt - 1
	dd	gdt

	times 2048 - ($ - $$) db 0
stack_top:
