; Feeds scan codes to itself through the 8042, and turns them into text with Shift in the IRQ 1 handler.
org 0x7c00
use16

%macro outb 2
	mov al, %2
	out %1, al
%endmacro

%macro idt_entry 1
	dw %1, kcode, 0x8e00, 0
%endmacro

	cli
	xor ax, ax
	mov ds, ax
	mov es, ax
	mov ss, ax
	mov sp, 0x7c00
	mov ax, 0x0003
	int 0x10
	mov bx, stage2
	mov ax, 0x0203
	mov cx, 0x0002
	xor dh, dh
	int 0x13
	jmp stage2

	times 510-($-$$) db 0
	db 0x55, 0xaa

stage2:
	cli
	lgdt [gdt.ptr]
	lidt [idt.ptr]
	smsw ax
	or ax, 1
	lmsw ax
	jmp kcode:pmode

use32
pmode:
	mov ax, kdata
	mov ds, ax
	mov es, ax
	mov ss, ax
	mov esp, 0x80000
	mov ax, kvideo
	mov gs, ax

	; move the irqs out of the way of the exceptions
	outb 0x20, 0x11
	outb 0xa0, 0x11
	outb 0x21, 0x20
	outb 0xa1, 0x28
	outb 0x21, 0x04
	outb 0xa1, 0x02
	outb 0x21, 0x01
	outb 0xa1, 0x01
	outb 0x21, 0xfd		; keyboard only
	outb 0xa1, 0xff
	sti

	mov esi, script
.key:
	mov bl, [seen]
	call kbc_ready
	outb 0x64, 0xd2		; the next byte comes back as if it was typed
	call kbc_ready
	lodsb
	out 0x60, al
.wait:
	cmp bl, [seen]
	je .wait
	cmp byte [esi], 0
	jne .key

	mov al, '.'
	call putc
	cli
	hlt

kbc_ready:
	in al, 0x64
	test al, 2
	jnz kbc_ready
	ret

putc:
	push edi
	mov edi, [column]
	mov ah, 0x0a
	mov [gs:edi*2], ax
	inc dword [column]
	pop edi
	ret

irq1:
	push eax
	push ebx
	in al, 0x60
	mov ah, al
	and al, 0x7f
	cmp al, 0x2a		; left shift
	jne .normal
	not ah
	and ah, 0x80
	mov [shift], ah
	jmp .done
.normal:
	test ah, 0x80
	jnz .done
	mov ebx, keymap
	xlatb
	cmp al, 'a'
	jb .print
	cmp byte [shift], 0
	je .print
	sub al, 32
.print:
	call putc
.done:
	inc byte [seen]
	outb 0x20, 0x20
	pop ebx
	pop eax
	iret

oops:
	mov al, '?'
	call putc
	hlt

seen	db 0
shift	db 0
column	dd 0
keymap	db 0, 27, "1234567890-=", 8, 9, "qwertyuiop[]", 10, 0
	db "asdfghjkl;'`", 0, "\zxcvbnm,./", 0, "*", 0, " "
script	db 0x2a, 0x13, 0x93, 0xaa, 0x17, 0x97, 0x31, 0xb1, 0x22, 0xa2
	db 0x39, 0xb9, 0x0b, 0x8b, 0

align 8
gdt:	dq 0
kcode	equ $-gdt
	db 0xff, 0xff, 0, 0, 0, 0x9a, 0xcf, 0
kdata	equ $-gdt
	db 0xff, 0xff, 0, 0, 0, 0x92, 0xcf, 0
kvideo	equ $-gdt
	db 0x9f, 0x0f, 0, 0x80, 0x0b, 0x92, 0x40, 0
.ptr:	dw $-gdt-1
	dd gdt

idt:
%rep 33
	idt_entry oops
%endrep
	idt_entry irq1
.ptr:	dw $-idt-1
	dd idt

	times 2048-($-$$) db 0
