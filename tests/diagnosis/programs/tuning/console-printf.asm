; Reads the BIOS memory map, and lists it with a printf on a console that scrolls.
	[org 0x7c00]
	[bits 16]

MAP_ADDRESS	equ 0x5000
STAGE2_ADDRESS	equ 0x9000
VGA		equ 0xb8000
ROW_BYTES	equ 160

	jmp short begin
	nop
	db "HOBBYOS "
	times 51 db 0

begin:
	xor ax, ax
	mov ds, ax
	mov es, ax
	mov ss, ax
	mov bp, 0x4000
	mov sp, bp
	mov [BOOT_DRIVE], dl
	call detect_memory
	mov bx, STAGE2_ADDRESS
	mov dh, 2
	call disk_load
	jmp switch_to_pm

detect_memory:
	mov di, MAP_ADDRESS
	xor ebx, ebx
detect_loop:
	mov eax, 0xe820
	mov edx, 0x534d4150
	mov ecx, 24
	int 0x15
	jc detect_done
	inc word [MAP_COUNT]
	add di, 24
	test ebx, ebx
	jnz detect_loop
detect_done:
	ret

disk_load:
	pusha
	push dx
	mov ah, 0x02
	mov al, dh
	mov cx, 0x0002
	mov dh, 0x00
	mov dl, [BOOT_DRIVE]
	int 0x13
	pop dx
	jc disk_load_failed
	cmp al, dh
	jne disk_load_failed
	popa
	ret
disk_load_failed:
	mov ax, 0x0e3f
	int 0x10
	jmp $

switch_to_pm:
	cli
	lgdt [GDT.Descriptor]
	mov eax, cr0
	or eax, 0x1
	mov cr0, eax
	jmp GDT.Code:init_pm

	[bits 32]
init_pm:
	mov ax, GDT.Data
	mov ds, ax
	mov ss, ax
	mov es, ax
	mov ebp, 0x90000
	mov esp, ebp
	call STAGE2_ADDRESS
	hlt

GDT:
	.Null: equ $ - GDT
	dq 0
	.Code: equ $ - GDT
	dw 0xffff, 0x0000
	db 0x00, 0b10011010, 0b11001111, 0x00
	.Data: equ $ - GDT
	dw 0xffff, 0x0000
	db 0x00, 0b10010010, 0b11001111, 0x00
	.Descriptor:
	dw $ - GDT - 1
	dd GDT

BOOT_DRIVE db 0
MAP_COUNT dd 0
	times 510 - ($ - $$) db 0
	dw 0xaa55

	section .stage2 vstart=STAGE2_ADDRESS follows=.text
list_regions:
	cld
	mov ebx, MAP_ADDRESS
	mov ecx, [MAP_COUNT]
list_loop:
	push ecx
	push dword [ebx + 16]
	push dword [ebx + 8]
	push dword [ebx]
	push LINE_FORMAT
	call printf
	add esp, 16
	pop ecx
	add ebx, 24
	loop list_loop
	ret

; Knows only %x. It keeps EBX, ESI, EDI and EBP.
printf:
	push ebp
	mov ebp, esp
	push esi
	push ebx
	mov esi, [ebp + 8]
	lea ebx, [ebp + 12]
printf_loop:
	lodsb
	cmp al, 0
	je printf_done
	cmp al, '%'
	je printf_hex
	call console_put
	jmp printf_loop
printf_hex:
	inc esi
	mov edx, [ebx]
	add ebx, 4
	mov ecx, 8
printf_digit:
	rol edx, 4
	mov al, dl
	and al, 0x0f
	add al, 0x90
	daa
	adc al, 0x40
	daa
	call console_put
	loop printf_digit
	jmp printf_loop
printf_done:
	pop ebx
	pop esi
	pop ebp
	ret

console_put:
	pushad
	cmp al, 10
	je console_scroll
	mov edi, [COLUMN]
	mov ah, 0x0b
	mov [VGA + 24 * ROW_BYTES + edi * 2], ax
	inc dword [COLUMN]
	popad
	ret
console_scroll:
	mov esi, VGA + ROW_BYTES
	mov edi, VGA
	mov ecx, 24 * ROW_BYTES / 4
	rep movsd
	mov eax, 0x07200720
	mov cl, ROW_BYTES / 4
	rep stosd
	mov [COLUMN], ecx
	popad
	ret

COLUMN dd 0
LINE_FORMAT db "base %x length %x type %x", 10, 0
	times 1024 - ($ - $$) db 0
