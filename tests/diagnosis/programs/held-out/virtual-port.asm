; A V86 task uses a port that does not exist, and the monitor plays an adding device behind it.
        title   Virtual device
        .386p

DEVICE  equ     0D4h

dscr    record  present:1, dpl:2, nonsys:1, kind:4

cseg    segment use16
        assume  cs:cseg, ds:cseg
        org     100h
start:  jmp     init

        align   8
gdt     dq      0
g_code  db      0FFh,0FFh,0,0,0
        dscr    <1,0,1,1010b>
        dw      0
g_data  db      0FFh,0FFh,0,0,0
        dscr    <1,0,1,0010b>
        dw      0
g_host  db      103,0,0,0,0
        dscr    <1,0,0,1001b>
        dw      0
g_guest db      103,0,0,0,0
        dscr    <1,0,0,1001b>
        dw      0
gdt_p   dw      5*8-1
        dd      0

idt     dq      13 dup (0)
        dw      offset gp_fault, 8, 8E00h, 0
idt_p   dw      14*8-1
        dd      0
ivt_p   dw      1023
        dd      0

host    dd      26 dup (0)
guest   dd      25 dup (0)
        dw      0, 104                  ; no bitmap, so every port traps

to_guest dw     0, 20h
to_host dw      0, 18h
to_real dw      offset back, ?
acc     db      0
answer  db      0
numbers db      12, 7, 30, 25, 9
text    db      'Device says '
digits  db      '00$'

; BX = offset in this segment, SI = where its linear address goes
locate  proc    near
        movzx   eax, bx
        add     eax, ebp
        mov     [si], ax
        shr     eax, 16
        mov     [si+2], al
        ret
locate  endp

fix     macro   field, what
        lea     si, field+2
        mov     bx, what
        call    locate
        endm

init:   mov     to_real+2, cs
        xor     ebp, ebp
        mov     bp, cs
        shl     ebp, 4
        fix     g_code, 0
        fix     g_data, 0
        fix     g_host, <offset host>
        fix     g_guest, <offset guest>
        fix     gdt_p, <offset gdt>
        fix     idt_p, <offset idt>

        mov     guest+04h, 0E000h       ; ESP0
        mov     guest+08h, 10h          ; SS0
        mov     word ptr guest+20h, offset client
        mov     guest+24h, 00020002h    ; EFLAGS
        mov     guest+38h, 0D000h       ; ESP
        mov     word ptr guest+4Ch, cs
        mov     word ptr guest+50h, ss
        mov     word ptr guest+54h, ds

        cli
        lgdt    fword ptr gdt_p
        lidt    fword ptr idt_p
        mov     eax, cr0
        or      al, 1
        mov     cr0, eax
        db      0EAh
        dw      offset pm, 8
pm:     mov     ax, 10h
        mov     ds, ax
        mov     es, ax
        mov     ss, ax
        mov     fs, ax
        mov     gs, ax
        mov     ax, 18h
        ltr     ax
        jmp     dword ptr to_guest

        clts
        mov     eax, cr0
        and     al, 0FEh
        mov     cr0, eax
        jmp     dword ptr to_real
back:   mov     ax, cs
        mov     ds, ax
        mov     es, ax
        mov     ss, ax
        lidt    fword ptr ivt_p
        sti
        mov     al, answer
        aam
        xchg    al, ah
        add     word ptr digits, ax
        mov     dx, offset text
        mov     ah, 9
        int     21h
        ret

; The 8086 program. It shares our segment.
client: mov     si, offset numbers
        mov     cx, 5
send:   lodsb
        out     DEVICE, al
        loop    send
        in      al, DEVICE
        mov     answer, al
        hlt

gp_fault proc   far
        add     sp, 4
        push    bp
        mov     bp, sp
        push    bx
        mov     bx, 10h
        mov     ds, bx
        mov     bx, [bp+2]              ; the client's IP
        mov     bx, [bx]
        cmp     bl, 0F4h
        je      do_hlt
        cmp     bx, DEVICE*256 + 0E6h
        je      do_out
        cmp     bx, DEVICE*256 + 0E4h
        je      do_in
        mov     al, '?'                 ; nothing else should trap
        out     0E9h, al
        jmp     $
do_out: add     acc, al
        jmp     short resume
do_in:  mov     al, acc
resume: add     word ptr [bp+2], 2
        pop     bx
        pop     bp
        iretd
do_hlt: jmp     dword ptr to_host
gp_fault endp

cseg    ends
        end     start
