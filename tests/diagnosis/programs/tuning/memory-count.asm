; Counts the memory in 32-bit protected mode, waits for five timer ticks and returns to DOS.
.386p

descr struc
    lim     dw 0
    base_l  dw 0
    base_m  db 0
    attr_1  db 0
    attr_2  db 0
    base_h  db 0
descr ends

idescr struc
    offs_l  dw 0
    sel     dw 0
    cntr    db 0
    attr    db 8Eh
    offs_h  dw 0
idescr ends

stk segment para stack 'STACK' use16
    db 200h dup (?)
stk ends

data segment para 'DATA' use16
    gdt_null   descr <>
    gdt_code16 descr <0FFFFh,,,98h>
    gdt_flat   descr <0FFFFh,,,92h,0CFh>
    gdt_code32 descr <code32_size-1,,,98h,40h>
    gdt_data   descr <0FFFFh,,,92h>
    gdt_stack  descr <0FFFFh,,,92h>
    gdt_size = $ - gdt_null

    sel_code16 = 8
    sel_flat   = 16
    sel_code32 = 24
    sel_data   = 32
    sel_stack  = 40

    idt label byte
    idescr 32 dup (<0, sel_code32>)
    int_timer idescr <0, sel_code32>
    idt_size = $ - idt

    pdescr   df 0
    idtr_pm  df 0
    idtr_rm  dw 3FFh, 0, 0
    mask_m   db 0
    ticks    dw 0
    megs     dw 0
    msg_mem  db 'Memory, MB: $'
    msg_back db 13, 10, 'Back in real mode', 13, 10, '$'
data ends

code32 segment para 'CODE' use32
    assume cs:code32, ds:data
exception:                          ; offset 0, so all 32 gates lead here
    mov ax, sel_flat
    mov es, ax
    mov dword ptr es:[0B8000h], 4F584F45h
    hlt

pm_start:
    mov ax, sel_data
    mov ds, ax
    mov ax, sel_stack
    mov ss, ax
    mov ax, sel_flat
    mov es, ax
    sti
    call count_memory
wait_ticks:
    hlt
    cmp ticks, 5
    jb wait_ticks
    cli
    db 0EAh
    dd offset leave_pm
    dw sel_code16

timer proc
    push eax
    inc ticks
    mov al, byte ptr ticks
    add al, '0'
    mov es:[0B8000h + 158], al
    mov al, 20h
    out 20h, al
    pop eax
    iretd
timer endp

count_memory proc
    push ebx
    mov ebx, 100000h
probe:
    mov dl, es:[ebx]
    mov byte ptr es:[ebx], 0A5h
    cmp byte ptr es:[ebx], 0A5h
    jne counted
    mov es:[ebx], dl
    add ebx, 1000h
    jnc probe
counted:
    shr ebx, 20
    mov megs, bx
    pop ebx
    ret
count_memory endp
code32_size = $ - exception
code32 ends

code16 segment para 'CODE' use16
    assume cs:code16, ds:data, ss:stk

set_base macro desc, segm
    xor eax, eax
    mov ax, segm
    shl eax, 4
    mov desc.base_l, ax
    shr eax, 16
    mov desc.base_m, al
endm

; bl = first vector of the master controller
init_pic proc
    mov al, 11h
    out 20h, al
    mov al, bl
    out 21h, al
    mov al, 4
    out 21h, al
    mov al, 1
    out 21h, al
    ret
init_pic endp

main:
    mov ax, data
    mov ds, ax
    set_base gdt_code16, code16
    set_base gdt_code32, code32
    set_base gdt_data, data
    set_base gdt_stack, stk

    xor eax, eax
    mov ax, ds
    shl eax, 4
    mov dword ptr pdescr + 2, eax
    mov word ptr pdescr, gdt_size - 1
    add eax, offset idt
    mov dword ptr idtr_pm + 2, eax
    mov word ptr idtr_pm, idt_size - 1
    mov eax, offset timer
    mov int_timer.offs_l, ax

    cli
    in al, 21h
    mov mask_m, al
    mov bl, 32
    call init_pic
    mov al, 0FEh
    out 21h, al
    in al, 92h
    or al, 2
    out 92h, al

    lgdt fword ptr pdescr
    lidt fword ptr idtr_pm
    mov eax, cr0
    or eax, 1
    mov cr0, eax
    db 66h
    db 0EAh
    dd offset pm_start
    dw sel_code32

leave_pm:
    mov ax, sel_data
    mov es, ax
    mov eax, cr0
    and al, 0FEh
    mov cr0, eax
    db 0EAh
    dw offset real_again
    dw code16

real_again:
    mov ax, data
    mov ds, ax
    mov es, ax
    mov ax, stk
    mov ss, ax
    mov bl, 8
    call init_pic
    mov al, mask_m
    out 21h, al
    lidt fword ptr idtr_rm
    sti

    mov ah, 9
    mov dx, offset msg_mem
    int 21h
    mov ax, megs
    aam
    add ax, 3030h
    push ax
    mov dl, ah
    mov ah, 2
    int 21h
    pop dx
    mov ah, 2
    int 21h
    mov ah, 9
    mov dx, offset msg_back
    int 21h
    mov ax, 4C00h
    int 21h
code16 ends
end main
