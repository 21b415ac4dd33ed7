; Passes once through every form of every figure. Each label that starts with "at_" marks an
; instruction worth drawing. A fault is handled by going on at the next THEN.
CODE     equ 0x08
DATA     equ 0x10
UCODE    equ 0x18
UDATA    equ 0x20                       ; base 00400000, limit 000FFFFF
MAIN     equ 0x28
GATE     equ 0x30
OTHER    equ 0x38
SMALL    equ 0x40                       ; base 00083EA0, limit 7B3E
DOWN     equ 0x48                       ; base 90000000, offsets 1000 and up
UFLAT    equ 0x50
BROKEN   equ 0x58
LOCALS   equ 0x60
TASKGATE equ 0x68
DIRECTORY equ 0x10000
LOW      equ 0x11000
HIGH     equ 0x12000

%macro TRY 0
        %push try
        mov dword [ss:resume], %$then
%endmacro
%macro THEN 0
%$then:
        %pop
%endmacro
%macro VECTOR 3
        mov dword [idt + %1 * 8], (CODE << 16) + (%2 - $$ + 0x7C00)
        mov byte [idt + %1 * 8 + 5], %3
%endmacro

        bits 16
        org 0x7C00
        xor ax, ax
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov sp, 0x7C00
        mov ax, 0x0208
        mov cx, 2
        xor dh, dh
        mov bx, 0x7E00
at_real_int:
        int 0x13
        cli
        mov ax, 0x1234
at_real_load:
        mov es, ax
at_real_write:
        mov [es:0x0010], ax
at_real_compare:
        cmp al, 0xFA
        mov bp, 0x7000
        mov di, 0x9100
at_real_sum:
        mov cx, [bp + di + 0x1234]
        mov ax, 0xFFFF
        mov es, ax
        mov al, 0
        out 0x92, al
at_wrap:
        mov bx, [es:0x0010]
        mov al, 2
        out 0x92, al
        lgdt [gdtr]
        lidt [idtr]
        mov eax, cr0
        or al, 1
at_set_pe:
        mov cr0, eax
at_far_jump:
        jmp CODE:protected
        times 510 - ($ - $$) db 0
        dw 0xAA55

        bits 32
protected:
        mov ax, DATA
at_load_ss:
        mov ss, ax
        mov esp, 0x9000
        mov ds, ax
        mov es, ax
        VECTOR 0, skip, 0x8E
        VECTOR 10, skip_code, 0x8E
        VECTOR 11, skip_code, 0x8E
        VECTOR 13, skip_code, 0x8E
        VECTOR 14, skip_code, 0x8E
        VECTOR 0x20, timer, 0x8E
        VECTOR 0x28, clock, 0x8E
        VECTOR 0x30, return, 0xEF
        VECTOR 0x31, return, 0x8E
        VECTOR 0x32, kernel_again, 0xEE
        VECTOR 0x33, after_v86, 0xEE

        mov ax, SMALL
at_load_fs:
        mov fs, ax
at_unpaged:
        mov [fs:0x0100], eax
        TRY
at_past_limit:
        mov eax, [fs:0x7B3C]
        THEN
        mov byte [gdt + SMALL + 4], 9
at_stale_cache:
        mov eax, [fs:0x0100]
        xor eax, eax
at_load_null:
        mov gs, ax
        TRY
at_use_null:
        mov ebx, [gs:0]
        THEN
        TRY
at_divide:
        div eax
        THEN
        mov ax, 0x0100
        TRY
at_past_table:
        mov gs, ax
        THEN
        mov ax, MAIN
        TRY
at_wrong_type:
        mov gs, ax
        THEN
        ltr ax
        mov ax, DOWN
        mov gs, ax

at_call_task:
        call OTHER:0
at_task_gate:
        call TASKGATE:0
        TRY
at_broken_task:
        jmp BROKEN:0
        THEN
        mov ax, DATA
        mov ds, ax
        mov es, ax
        and byte [gdt + MAIN + 5], ~2
        mov ax, MAIN
        ltr ax
        mov ax, LOCALS
        lldt ax

        mov al, 0x11
        out 0x20, al
        out 0xA0, al
        mov al, 0x20
        out 0x21, al
        mov al, 0x28
        out 0xA1, al
        mov al, 4
        out 0x21, al
        mov al, 2
        out 0xA1, al
        mov al, 1
        out 0x21, al
        out 0xA1, al
        mov al, 0xFE
        out 0x21, al
        out 0xA1, al
        sti
        hlt
        cli
        mov al, 0xFB
        out 0x21, al
        mov al, 0x0B
        out 0x70, al
        mov al, 0x42
        out 0x71, al
        sti
        hlt
        cli

        mov edi, LOW
        mov eax, 7
        mov ecx, 256
.map:   stosd
        add eax, 0x1000
        loop .map
        mov dword [DIRECTORY], LOW | 7
        mov dword [DIRECTORY + 4], HIGH | 7
        mov dword [DIRECTORY + 3 * 4], 0x800000 | 0x83
        mov dword [HIGH], 0x204000 | 7
        mov dword [HIGH + 4], 0x205000 | 5
        mov dword [HIGH + 8], 0x0B8000 | 0x103
        mov eax, 0x91                   ; PGE, PSE, VME
        mov cr4, eax
        mov eax, DIRECTORY
        mov cr3, eax
        mov eax, cr0
        bts eax, 31
        mov cr0, eax
at_miss:
        mov eax, [0x400123]
at_hit: mov eax, [0x400124]
        mov dword [HIGH], 0x206000 | 7
at_stale_hit:
        mov eax, [0x400124]
at_invlpg:
        invlpg [0x400000]
at_straddle:
        mov eax, [0x401FFE]
at_large:
        mov eax, [0xD23456]
        mov ebx, 0x3FF000
        mov esi, 0x10
        mov dword [0x400274], 0x11223344
at_scaled:
        mov eax, [ebx + esi * 4 + 0x1234]
at_paged_push:
        push eax
        pop eax
        TRY
at_flat_refused:
        mov [cs:ebx + esi * 4 + 0x1234], eax
        THEN
        mov eax, cr3
at_flush:
        mov cr3, eax
        TRY
at_no_table:
        mov eax, [0x80000000]
        THEN
        TRY
at_paged_null:
        mov eax, [cs:0xFFFFFFFE]
        THEN

        push dword UFLAT | 3
        push dword 0x6000
        push dword 2
        push dword UCODE | 3
        push dword user
at_iret_out:
        iretd
user:   mov ax, DATA
        TRY
at_denied:
        mov ds, ax
        THEN
        mov ax, UDATA | 3
at_allowed:
        mov ds, ax
        mov eax, [0x1234]
        TRY
at_read_only:
        mov [0x1234], ebx
        THEN
        push dword 0x1111
        push dword 0x2222
at_call_gate:
        call GATE | 3:0
at_trap_gate:
        int 0x30
        TRY
at_closed_gate:
        int 0x31
        THEN
at_open_port:
        in al, 0x4C
        TRY
at_closed_port:
        in ax, 0x4D
        THEN
        TRY
at_port_past_limit:
        in al, 0x50
        THEN
        TRY
at_hlt: hlt
        THEN
        mov ax, DATA
at_lar: lar ebx, ax
        int 0x32

kernel_again:
        push dword 0x4444
        push dword 0x3333
        push dword 0x2222
        push dword 0x1111
        push dword 0
        push dword 0x5000
        push dword 0x23002
        push dword 0
        push dword v86
at_enter_v86:
        iretd
        bits 16
v86:    mov word [ss:0x40 * 4], v86_handler
        mov word [ss:0x40 * 4 + 2], 0
at_redirected:
        int 0x40
at_leave_v86:
        int 0x33
v86_handler:
        iret
        bits 32

after_v86:
        mov ax, DATA
        mov ds, ax
        mov eax, cr0
        btr eax, 31
        mov cr0, eax
        mov dword [0x20000], 0x21000 | 1
        mov dword [0x20018], 0x22000 | 1
        mov dword [0x21000], 0x83
        mov dword [0x22000 + 2 * 8], 0x23000 | 3
        mov dword [0x22000 + 3 * 8], 0x600000 | 0x83
        mov dword [0x23000 + 8], 0x205000 | 3
        mov dword [0x23000 + 12], 3
        mov ebx, 0x20
        mov cr4, ebx
        mov ebx, 0x20000
        mov cr3, ebx
        bts eax, 31
        mov cr0, eax
at_pae: mov eax, [0xC0401234]
at_pae_large:
        mov eax, [0xC0612345]
        mov ax, DOWN
        mov es, ax
        mov ebp, 0x303FF000
        mov esi, 0x200
        clts
at_pae_based:
        movq mm1, [es:ebp + esi * 8 + 0x1234]
        and byte [idt + 13 * 8 + 5], 0x7F
        mov ax, 0x0100
at_triple:
        mov ds, ax

service:
at_retf:
        retf 8
skip_code:
        add esp, 4
skip:   push dword [ss:resume]
        pop dword [esp]
return: iretd
clock:  mov al, 0x0B
        out 0x70, al
        mov al, 2
        out 0x71, al
        mov al, 0x20
        out 0xA0, al
timer:  mov al, 0x20
at_eoi: out 0x20, al
        iretd
other_task:
at_task_return:
        iretd
        jmp other_task

        times 0xA00 - ($ - $$) db 0
gdt:    dq 0                            ; at 8600
        dq 0x00CF9A000000FFFF
        dq 0x00CF92000000FFFF
        dq 0x00CFFA000000FFFF
        dq 0x004FF2400000FFFF
        dw 0x92, main_tss, 0x8900, 0
        dw service, CODE, 0xEC02, 0
        dw 0x67, other_tss, 0x8900, 0
        dq 0x0000D2083EA07B3E
        dq 0x9040960000000FFF
        dq 0x00CFF2000000FFFF
        dw 0x67, broken_tss, 0x8900, 0
        dw 15, gdt + 8, 0x8200, 0
        dw 0, OTHER, 0x8500, 0
gdtr:   dw gdtr - gdt - 1
        dd gdt
idtr:   dw 0x34 * 8 - 1
        dd idt
resume: dd 0

%macro TSS 2                            ; EIP, DS
        dd 0, 0, 0, 0, 0, 0, 0, 0, %1, 2
        dd 0xAAAA, 0xCCCC, 0xDDDD, 0xBBBB, 0x7000, 0, 0x5151, 0xD1D1
        dd DATA, CODE, DATA, %2, 0, 0, 0, 0
%endmacro
        times 0xB00 - ($ - $$) db 0
main_tss:                               ; at 8700
        dd 0, 0xA000, DATA
        times 0x66 - 12 db 0
        dw 0x88
        times 8 db 0xFF
        times 24 db 0                   ; vectors from 40h are redirected
        times 9 db 0xFF
        db 0xCF, 0xFF                   ; ports 4Ch and 4Dh are open
other_tss:
        TSS other_task, DATA
broken_tss:
        TSS other_task, 0x0100
idt:    times 0x34 dq 0
