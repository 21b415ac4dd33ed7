; Enters protected mode by INT 15h function 89h, and prints the limit and rights of each descriptor.
.model small
.386p

entry_t struc
    e_limit  dw 0FFFFh
    e_low    dw 0
    e_high   db 0
    e_access db 93h
    e_unused dw 0
entry_t ends

.stack 1024

.data
tbl_dummy entry_t <0, 0, 0, 0>
tbl_gdt   entry_t <8*8-1>
tbl_idt   entry_t <32*8-1>
tbl_ds    entry_t <>
tbl_es    entry_t <80*25*2-1, 8000h, 0Bh>
tbl_ss    entry_t <>
tbl_cs    entry_t <, , , 9Bh>
tbl_bios  entry_t <0, 0, 0, 0>

gates     dw 32*4 dup (0)
heading   db 'Sel  Lim  Acc', 0
failure   db 'Fault in protected mode', 0
refusal   db 'The BIOS refused.', 13, 10, '$'
row       dw 0

.code
; dx:ax = segment and offset, si = descriptor
put_address proc uses cx dx
    rol dx, 4
    mov cx, dx
    and dx, 0FFF0h
    and cx, 000Fh
    add ax, dx
    adc cl, 0
    mov [si].e_low, ax
    mov [si].e_high, cl
    ret
put_address endp

describe macro item, segreg, ofs
    mov dx, segreg
    mov ax, ofs
    lea si, item
    call put_address
endm

new_row proc
    mov di, row
    add row, 160
    ret
new_row endp

put_text proc
    call new_row
    mov ah, 07h
    .while byte ptr [si] != 0
        lodsb
        stosw
    .endw
    ret
put_text endp

put_word proc uses cx
    mov cx, 4
    .repeat
        rol dx, 4
        mov ax, dx
        and ax, 0Fh
        .if al > 9
            add al, 7
        .endif
        add ax, 0730h
        stosw
    .untilcxz
    add di, 2
    ret
put_word endp

on_fault:
    mov ax, 18h
    mov ds, ax
    mov ax, 20h
    mov es, ax
    lea si, failure
    call put_text
    jmp the_end

main:
    mov ax, @data
    mov ds, ax
    mov es, ax
    cld
    describe tbl_gdt, ds, <offset tbl_dummy>
    describe tbl_idt, ds, <offset gates>
    describe tbl_ds, ds, 0
    describe tbl_ss, ss, 0
    describe tbl_cs, cs, 0

    lea di, gates
    mov cx, 32
make_gate:
    mov ax, offset on_fault
    stosw
    mov ax, 30h
    stosw
    mov ax, 8600h
    stosw
    xor ax, ax
    stosw
    loop make_gate

    cli
    lea si, tbl_dummy
    mov bx, 2028h
    mov ah, 89h
    int 15h
    jnc switched
    lea dx, refusal
    mov ah, 9
    int 21h
    .exit 1

switched:
    cli
    lea si, heading
    call put_text
    mov bx, 8
list_next:
    call new_row
    mov dx, bx
    call put_word
    lsl dx, bx
    call put_word
    lar dx, bx
    shr dx, 8
    call put_word
    add bx, 8
    cmp bx, 30h
    jbe list_next
the_end:
    hlt
    jmp the_end
end main
