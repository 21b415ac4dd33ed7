; The timer handler jumps between three TSS tasks, two of which draw bars on the screen.
.386p
code segment use16
assume cs:code,ds:code
org 100h
go: jmp init

align 8
gdt dw 0,0,0,0
    dw 0ffffh,0,9a00h,0
    dw 0ffffh,0,9200h,0
    dw 4095,8000h,920bh,0
    dw 103,0,8900h,0
    dw 103,0,8900h,0
    dw 103,0,8900h,0
gdtr dw 55,0,0
idt dw 32 dup(offset crash,8,8600h,0)
    dw offset irq0,8,8600h,0
idtr dw 33*8-1,0,0
oldidt dw 3 dup(?)
tss0 db 104 dup(0)
tss1 db 104 dup(0)
tss2 db 104 dup(0)
target dw 0,20h
slices dw 0
home dw offset fin,?
saved db ?

crash: push 18h
    pop es
    mov word ptr es:[0],0cf21h
    jmp $

irq0: push ax
    mov al,20h
    out 20h,al
    inc slices
    mov ax,target+2
    add ax,8
    cmp ax,30h
    jbe sw
    mov ax,20h
sw: mov target+2,ax
    jmp dword ptr target
    pop ax
    iret

bar: stosw
    hlt
    jmp bar

;si=tss, di=screen position, dx=stack, ax=character
mktask proc
    mov word ptr [si+32],offset bar
    mov word ptr [si+36],202h
    mov [si+40],ax
    mov [si+56],dx
    mov [si+68],di
    mov word ptr [si+72],18h
    mov word ptr [si+76],8
    mov word ptr [si+80],10h
    mov word ptr [si+84],10h
    ret
mktask endp

;ax=offset, bx=where the 24-bit address goes
addr24 proc
    movzx eax,ax
    add eax,ebp
    mov [bx],ax
    shr eax,16
    mov [bx+2],al
    ret
addr24 endp

fix macro what,where
    mov ax,what
    mov bx,offset where
    call addr24
endm

pic macro vec
    irp v,<11h>
    mov al,v
    out 20h,al
    endm
    irp v,<vec,4,1>
    mov al,v
    out 21h,al
    endm
endm

init: mov home+2,cs
    xor ebp,ebp
    mov bp,cs
    shl ebp,4
    fix 0,gdt+10
    fix 0,gdt+18
    fix <offset tss0>,gdt+34
    fix <offset tss1>,gdt+42
    fix <offset tss2>,gdt+50
    fix <offset gdt>,gdtr+2
    fix <offset idt>,idtr+2
    mov si,offset tss1
    mov di,160*2
    mov dx,0e000h
    mov ax,0a31h
    call mktask
    mov si,offset tss2
    mov di,160*3
    mov dx,0d000h
    mov ax,0e32h
    call mktask

    cli
    in al,21h
    mov saved,al
    pic 20h
    mov al,0feh
    out 21h,al
    sidt fword ptr oldidt
    lidt fword ptr idtr
    lgdt fword ptr gdtr
    mov eax,cr0
    or al,1
    mov cr0,eax
    db 0eah
    dw $+4,8
    mov ax,10h
    mov ds,ax
    mov es,ax
    mov ss,ax
    mov fs,ax
    mov gs,ax
    mov ax,20h
    ltr ax
    sti
idle: hlt
    cmp slices,24
    jb idle

    cli
    mov eax,cr0
    and al,0f6h
    mov cr0,eax
    jmp dword ptr home
fin: mov ax,cs
    mov ds,ax
    mov es,ax
    mov ss,ax
    lidt fword ptr oldidt
    pic 8
    mov al,saved
    out 21h,al
    sti
    int 20h
code ends
end go
