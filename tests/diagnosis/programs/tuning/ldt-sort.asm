; Sorts bytes with a far procedure whose code and data segments are described in an LDT.
	.model small
	.386p
	.stack 100h

	.data
gdt	dq 0
g_code	dw 0ffffh,0,9a00h,0
g_data	dw 0ffffh,0,9200h,0
g_stack	dw 0ffffh,0,9200h,0
g_video	dw 0fffh,8000h,920bh,0
g_ldt	dw 15,0,8200h,0
gdtr	dw 47
	dd 0
ldt	label word
l_code	dw sort_len-1,0,9800h,0
l_array	dw n-1,0,9200h,0

array	db 'PROTECTEDMODEWORKS'
n	equ $-array
old_ss	dw ?
sorter	dw 0,4
way_back dd real

	.code
base	macro d
	mov d+2,ax
	shr eax,16
	mov byte ptr d+4,al
	endm

linear	macro s,o
	mov ax,s
	movzx eax,ax
	shl eax,4
	ifnb <o>
	mov bx,offset o
	movzx ebx,bx
	add eax,ebx
	endif
	endm

; es:0 = bytes, cx = how many
sort	proc far
	pusha
	dec cx
outer:	push cx
	xor bx,bx
inner:	mov ax,es:[bx]
	cmp al,ah
	jbe in_order
	xchg al,ah
	mov es:[bx],ax
in_order:
	inc bx
	loop inner
	pop cx
	loop outer
	popa
	ret
sort	endp
sort_len equ $-sort

begin:	mov ax,@data
	mov ds,ax
	mov old_ss,ss
	linear cs
	base g_code
	linear ds
	base g_data
	linear ss
	base g_stack
	linear ds,ldt
	base g_ldt
	linear cs,sort
	base l_code
	linear ds,array
	base l_array
	linear ds,gdt
	mov dword ptr gdtr+2,eax
	lgdt fword ptr gdtr
	cli
	mov eax,cr0
	inc ax
	mov cr0,eax
	push 8
	push offset pm
	retf

pm:	mov ax,16
	mov ds,ax
	mov ax,24
	mov ss,ax
	mov ax,40
	lldt ax
	mov ax,0ch
	mov es,ax
	mov cx,n
	call dword ptr sorter

	mov ax,32
	mov es,ax
	mov di,160*12+60
	lea si,array
	mov ah,2fh
	cld
draw:	lodsb
	stosw
	loop draw

	mov ax,16
	mov es,ax
	mov eax,cr0
	dec ax
	mov cr0,eax
	jmp way_back

real:	mov ax,@data
	mov ds,ax
	mov ss,old_ss
	sti
	mov ax,4c00h
	int 21h
	end begin
