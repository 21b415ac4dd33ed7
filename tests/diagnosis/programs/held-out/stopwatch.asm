; A stopwatch in 32-bit code counts timer ticks in BCD, with a keyboard handler that can stop it early.
.586p

seg_desc struc
    lim     dw 0
    b0_15   dw 0
    b16_23  db 0
    access  db 0
    flags   db 0
    b24_31  db 0
seg_desc ends

int_desc struc
    offs_l  dw 0
    sel     dw 0
    count   db 0
    attr    db 8Eh
    offs_h  dw 0
int_desc ends

load_base macro name, segm
    mov eax, segm
    shl eax, 4
    mov name.b0_15, ax
    shr eax, 16
    mov name.b16_23, al
endm

init_pic macro vector, irqs
    mov al, 11h
    out 20h, al
    mov al, vector
    out 21h, al
    mov al, 4
    out 21h, al
    mov al, 1
    out 21h, al
    mov al, irqs
    out 21h, al
endm

stack_seg segment para stack use16 'STACK'
    db 400h dup(?)
stack_seg ends

data_seg segment para use16 'DATA'
    gdt      seg_desc <>
    d_code16 seg_desc <0FFFFh, 0, 0, 10011010b, 0, 0>
    d_code32 seg_desc <pm_size - 1, 0, 0, 10011010b, 01000000b, 0>
    d_data   seg_desc <0FFFFh, 0, 0, 10010010b, 0, 0>
    d_stack  seg_desc <0FFFFh, 0, 0, 10010010b, 0, 0>
    d_video  seg_desc <0FFFFh, 8000h, 0Bh, 10010010b, 0, 0>
    gdtr     dw $ - gdt - 1
             dd ?
    s_code16 equ 8
    s_code32 equ 16
    s_data   equ 24
    s_stack  equ 32
    s_video  equ 40

    idt      int_desc 32 dup(<0, s_code32>)
    g_timer  int_desc <0, s_code32>
    g_keyb   int_desc <0, s_code32>
    idtr     dw $ - idt - 1
             dd ?
    idtr_rm  dw 3FFh, 0, 0

    old_mask db ?
    elapsed  db 0
    stop     db 0
    bye      db 'Back in real mode$'
data_seg ends

pm_seg segment para use32 'CODE'
    assume cs:pm_seg, ds:data_seg
; Offset 0: all the exception gates lead here.
exception:
    mov word ptr es:[0], 4F45h
    jmp $

timer proc
    push eax
    mov al, elapsed
    add al, 1
    daa
    mov elapsed, al
    cmp al, 25h
    jb timer_show
    mov stop, 1
timer_show:
    movzx ax, al
    shl ax, 4
    shr al, 4
    or ax, 3030h
    mov es:[5*160], ah
    mov es:[5*160 + 2], al
    mov al, 20h
    out 20h, al
    pop eax
    iretd
timer endp

keyboard proc
    push eax
    in al, 60h
    cmp al, 1Ch                 ; Enter
    jne keyb_exit
    mov stop, 1
keyb_exit:
    mov al, 20h
    out 20h, al
    pop eax
    iretd
keyboard endp

pm_start:
    mov ax, s_data
    mov ds, ax
    mov ax, s_stack
    mov ss, ax
    mov ax, s_video
    mov es, ax
    sti
idle:
    hlt
    cmp stop, 0
    je idle
    cli
    db 0EAh
    dd offset leave_pm
    dw s_code16
pm_size = $ - exception
pm_seg ends

rm_seg segment para use16 'CODE'
    assume cs:rm_seg, ds:data_seg, ss:stack_seg
start:
    mov ax, data_seg
    mov ds, ax
    load_base d_code16, rm_seg
    load_base d_code32, pm_seg
    load_base d_data, data_seg
    load_base d_stack, stack_seg

    mov eax, data_seg
    shl eax, 4
    mov dword ptr gdtr + 2, eax
    add eax, offset idt
    mov dword ptr idtr + 2, eax
    mov eax, offset timer
    mov g_timer.offs_l, ax
    mov eax, offset keyboard
    mov g_keyb.offs_l, ax

    cli
    in al, 21h
    mov old_mask, al
    init_pic 32, 0FCh
    lgdt fword ptr gdtr
    lidt fword ptr idtr
    mov eax, cr0
    or al, 1
    mov cr0, eax
    db 66h, 0EAh
    dd offset pm_start
    dw s_code32

leave_pm:
    mov eax, cr0
    and al, not 1
    mov cr0, eax
    db 0EAh
    dw offset real_again, rm_seg
real_again:
    mov ax, data_seg
    mov ds, ax
    mov es, ax
    mov ax, stack_seg
    mov ss, ax
    init_pic 8, old_mask
    lidt fword ptr idtr_rm
    sti
    mov dx, offset bye
    mov ah, 9
    int 21h
    mov ax, 4C00h
    int 21h
rm_seg ends
end start
