; A page-fault handler gives frames to a heap as it is touched, through a recursive directory entry.
%define PG_PRESENT 1
%define PG_WRITE   2
%define HEAP       0xd0000000
%define HEAP_PAGES 6
%define PTES       0xffc00000

absolute 0x10000
directory:  resd 1024
low_table:  resd 1024
heap_table: resd 1024
idt:        resq 32
bss_end:

section .text
org 0x7c00
bits 16
	xor ax, ax
	mov ds, ax
	mov es, ax
	mov ss, ax
	mov sp, 0x7c00
	mov ah, 2
	mov al, 2
	mov ch, 0
	mov cl, 2
	mov dh, 0
	mov bx, stage2
	int 0x13
	mov ax, 0x2401
	int 0x15
	cli
	lgdt [gdtp]
	mov eax, cr0
	or eax, 0x1
	mov cr0, eax
	jmp 0x8:stage2

gdt:	dd 0, 0
	dd 0x0000ffff, 0x00cf9a00
	dd 0x0000ffff, 0x00cf9200
gdtp:	dw 3 * 8 - 1
	dd gdt
times 510 - ($ - $$) db 0
dw 0xaa55

bits 32
stage2:
	mov cx, 0x10
	mov ds, cx
	mov es, cx
	mov ss, cx
	mov esp, 0x7c00
	cld
	mov edi, directory
	mov ecx, (bss_end - directory) / 4
	xor eax, eax
	rep stosd
	call init_idt
	call init_paging

	mov edi, HEAP + HEAP_PAGES * 4096 - 4
	mov ecx, HEAP_PAGES * 1024
	std
fill:
	mov eax, ecx
	stosd
	loop fill
	cld

	xor eax, eax
	mov esi, HEAP
sum:
	add eax, [esi]
	add esi, 4
	cmp esi, HEAP + HEAP_PAGES * 4096
	jne sum
	call log_hex
	mov eax, [next_frame]
	call log_hex
stop:
	hlt
	jmp stop

init_idt:
	mov edi, idt
	mov ecx, 32
.gate:
	mov dword [edi], 0x80000 + oops
	mov dword [edi + 4], 0x8e00
	add edi, 8
	loop .gate
	mov word [idt + 14 * 8], page_fault
	lidt [idtp]
	ret

init_paging:
	xor ecx, ecx
.identity:
	mov eax, ecx
	shl eax, 12
	or eax, PG_PRESENT | PG_WRITE
	mov [low_table + ecx * 4], eax
	inc ecx
	cmp ecx, 256
	jl .identity
	mov dword [directory], low_table + PG_PRESENT + PG_WRITE
	mov dword [directory + (HEAP >> 20)], heap_table + PG_PRESENT + PG_WRITE
	mov dword [directory + 1023 * 4], directory + PG_PRESENT + PG_WRITE
	mov eax, directory
	mov cr3, eax
	mov eax, cr0
	or eax, 1 << 31
	mov cr0, eax
	ret

page_fault:
	push eax
	push ecx
	push edi
	cld
	mov edi, cr2
	lea eax, [edi - HEAP]
	cmp eax, HEAP_PAGES * 4096
	jae oops
	call alloc_frame
	or al, PG_PRESENT | PG_WRITE
	shr edi, 12
	mov [PTES + edi * 4], eax
	shl edi, 12
	invlpg [edi]
	xor eax, eax
	mov ecx, 1024
	rep stosd
	pop edi
	pop ecx
	pop eax
	add esp, 4
	iretd

alloc_frame:
	mov eax, 4096
	xadd [next_frame], eax
	ret

oops:
	mov esi, oops_text
	mov ecx, 10
	mov dx, 0xe9
	rep outsb
	mov eax, cr2
	call log_hex
	jmp stop

log_hex:
	mov ebx, hex
	mov cl, 28
	mov edx, eax
.nibble:
	mov eax, edx
	shr eax, cl
	and al, 0xf
	xlatb
	out 0xe9, al
	sub cl, 4
	jns .nibble
	mov al, `\n`
	out 0xe9, al
	ret

idtp:	dw 32 * 8 - 1
	dd idt
next_frame: dd 0x400000
hex:	db "0123456789ABCDEF"
oops_text: db "oops, cr2="
times 3 * 512 - ($ - $$) db 0
