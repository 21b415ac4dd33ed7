; A frame for second solutions that shares nothing with the labs' starter: NASM, other selectors,
; 32-bit gates, and the screen through GS. It calls `work` in protected mode.
        bits 16
        org 0x100
SCREEN  equ 0x10
DATA    equ 0x18
CODE    equ 0x30

%macro GATE 2
        mov dword [vectors + %1 * 8], CODE << 16
        mov word [vectors + %1 * 8], %2
        mov byte [vectors + %1 * 8 + 5], 0x8E
%endmacro

%macro BASE 1                   ; makes EAX the base of a descriptor
        mov [%1 + 2], ax
        rol eax, 16
        mov [%1 + 4], al
        mov [%1 + 7], ah
        rol eax, 16
%endmacro

%macro MORE 1                   ; prints at GS:DI
        jmp short %%over
%%text: db %1, 0
%%over: mov si, %%text
        call put_text
%endmacro

%macro SAY 1
        mov di, (ROW * 80 + COLUMN) * 2
        MORE %1
%endmacro

        mov sp, 0x8000
        mov ax, ds
        mov [way_out + 2], ax
        movzx eax, ax
        shl eax, 4
        mov [origin], eax
        BASE table + DATA
        BASE table + CODE
        add [table_register + 2], eax
        add [vectors_register + 2], eax
        cli
        sidt [saved_register]
        lgdt [table_register]
        lidt [vectors_register]
        smsw ax
        or al, 1
        lmsw ax
        jmp CODE:inside
inside: mov ax, SCREEN
        mov gs, ax
        call reload
        call work
        call reload
        mov gs, ax
        mov eax, cr0
        btr eax, 0
        mov cr0, eax
        jmp far [way_out]
outside:
        mov ax, cs
        call reload.from_ax
        lidt [saved_register]
        sti
        call [after_work]
        int 0x20

reload: mov ax, DATA
.from_ax:
        mov ss, ax
        mov ds, ax
        mov es, ax
.done:  ret

locate: movzx di, dh            ; DI for row DH, column DL
        imul di, 80
        mov dh, 0
        add di, dx
        add di, di
        ret

put_text:
        push ax
.next:  lodsb
        cmp al, 0
        je .done
        call put
        jmp .next
.done:  pop ax
        ret

put_hex:                        ; the low CX digits of EAX
        push eax
        push cx
        dec cx
        shl cx, 2
        shr eax, cl
        call digit_of
        call put
        pop cx
        pop eax
        loop put_hex
        ret

digit_of:
        and al, 15
        cmp al, 10
        sbb al, 0x69
        das
        ret

put:    mov [gs:di], al
        mov byte [gs:di + 1], 0x1E
        add di, 2
        ret

origin: dd 0
way_out: dw outside, 0
after_work: dw reload.done
saved_register: times 6 db 0
table_register:
        dw 10 * 8 - 1
        dd table
vectors_register:
        dw 64 * 8 - 1
        dd vectors
table:  dq 0, 0
        dw 0x7FFF, 0x8000, 0x920B, 0
        times 3 dw 0xFFFF, 0, 0x9200, 0
        dw 0xFFFF, 0, 0x9A00, 0
        times 3 dw 0xFFFF, 0, 0x9200, 0
vectors: times 64 dq 0
