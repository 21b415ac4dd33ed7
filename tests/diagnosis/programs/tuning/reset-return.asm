; Adds up a table in protected mode, and returns to real mode by a reset, as on the 286.
        .286P

CMOS_PORT       EQU     70h
STATUS_PORT     EQU     64h
SHUT_DOWN       EQU     0FEh
ACC_CODE        EQU     10011010b
ACC_DATA        EQU     10010010b

desc_struc      STRUC
        limit   dw      0
        base_lo dw      0
        base_hi db      0
        access  db      0
        rsrv    dw      0
desc_struc      ENDS

STACK_SEG       SEGMENT PARA STACK
                dw      200 dup (?)
STACK_SEG       ENDS

DATA_SEG        SEGMENT PARA
gdt_0           desc_struc <>
gdt_gdt         desc_struc <GDT_SIZE-1,,,ACC_DATA>
gdt_ds          desc_struc <DSEG_SIZE-1,,,ACC_DATA>
gdt_cs          desc_struc <CSEG_SIZE-1,,,ACC_CODE>
gdt_ss          desc_struc <399,,,ACC_DATA>
GDT_SIZE        =       $ - gdt_0

DS_SEL          =       gdt_ds - gdt_0
CS_SEL          =       gdt_cs - gdt_0
SS_SEL          =       gdt_ss - gdt_0

real_ss         dw      ?
real_sp         dw      ?
old_mask        db      ?
marks           dw      5, 4, 4, 3, 5, 5, 2, 4
total           dw      0
answer          db      'Sum of the marks: '
digits          db      '??', 0Dh, 0Ah, '$'
DSEG_SIZE       =       $ - gdt_0
DATA_SEG        ENDS

CODE_SEG        SEGMENT PARA
                ASSUME  cs:CODE_SEG, ds:DATA_SEG, ss:STACK_SEG

start           PROC
                mov     ax, DATA_SEG
                mov     ds, ax
                call    init_tables
                call    set_pmode
                call    add_marks
                call    set_rmode
                mov     ax, total
                mov     cl, 10
                div     cl
                add     ax, '00'
                mov     word ptr digits, ax
                lea     dx, answer
                mov     ah, 09h
                int     21h
                mov     ax, 4C00h
                int     21h
start           ENDP

; Stores the address of segment AX in the descriptor at BX.
store_base      PROC    NEAR
                mov     dl, ah
                shr     dl, 4
                shl     ax, 4
                mov     [bx].base_lo, ax
                mov     [bx].base_hi, dl
                ret
store_base      ENDP

init_tables     PROC    NEAR
                mov     ax, ds
                lea     bx, gdt_gdt
                call    store_base
                mov     ax, ds
                lea     bx, gdt_ds
                call    store_base
                mov     ax, cs
                lea     bx, gdt_cs
                call    store_base
                mov     ax, ss
                lea     bx, gdt_ss
                call    store_base

                push    ds
                mov     ax, 40h
                mov     ds, ax
                mov     word ptr ds:[67h], OFFSET after_reset
                mov     word ptr ds:[69h], cs
                pop     ds

                cli
                in      al, 21h
                mov     old_mask, al
                mov     al, 8Fh
                out     CMOS_PORT, al
                jmp     short $+2
                mov     al, 05h
                out     CMOS_PORT+1, al
                ret
init_tables     ENDP

set_pmode       PROC    NEAR
                mov     real_ss, ss
                lgdt    QWORD PTR gdt_gdt
                mov     ax, 1
                lmsw    ax
                db      0EAh
                dw      OFFSET flush
                dw      CS_SEL
flush:          mov     ax, SS_SEL
                mov     ss, ax
                mov     ax, DS_SEL
                mov     ds, ax
                ret
set_pmode       ENDP

add_marks       PROC    NEAR
                mov     cx, 8
                mov     si, OFFSET marks
next_mark:      mov     ax, [si]
                add     total, ax
                inc     si
                inc     si
                loop    next_mark
                ret
add_marks       ENDP

set_rmode       PROC    NEAR
                mov     real_sp, sp
                mov     al, SHUT_DOWN
                out     STATUS_PORT, al
wait_reset:     hlt
                jmp     wait_reset

after_reset:    mov     ax, DATA_SEG
                mov     ds, ax
                mov     ss, real_ss
                mov     sp, real_sp
                mov     al, old_mask
                out     21h, al
                mov     al, 0Dh
                out     CMOS_PORT, al
                sti
                ret
set_rmode       ENDP

CSEG_SIZE       =       $ - start
CODE_SEG        ENDS
                END     start
