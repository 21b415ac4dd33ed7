; A .COM program that copies a text above 1 MB, reads it back reversed and prints it through DOS.
.model tiny
.code
.386p
org 100h

start:
        mov     ax,cs
        mov     word ptr rm_seg,ax
        movzx   eax,ax
        shl     eax,4
        mov     ebx,eax
        or      dword ptr d_code+2,eax
        or      dword ptr d_data+2,eax
        add     ebx,offset gdt
        mov     gdt_base,ebx
        call    open_a20

        cli
        in      al,70h
        or      al,80h
        out     70h,al
        lgdt    fword ptr gdt_limit
        mov     eax,cr0
        or      al,1
        mov     cr0,eax
        db      0eah
        dw      offset in_pm
        dw      08h

in_pm:  mov     ax,10h
        mov     ds,ax
        mov     ss,ax
        mov     ax,18h
        mov     es,ax
        cld
        mov     si,offset source
        xor     di,di
        mov     cx,source_len
        rep     movsb
        call    fetch_back

        push    ds
        pop     es
        mov     eax,cr0
        and     al,not 1
        mov     cr0,eax
        db      0eah
        dw      offset in_rm
rm_seg  dw      0

in_rm:  mov     ax,cs
        mov     ds,ax
        mov     es,ax
        mov     ss,ax
        in      al,70h
        and     al,7fh
        out     70h,al
        sti
        mov     dx,offset result
        mov     ah,9
        int     21h
        ret

fetch_back proc near
        push    es
        mov     si,source_len-1
        mov     bx,offset result
        mov     cx,source_len
        std
again:  lods    byte ptr es:[si]
        mov     [bx],al
        inc     bx
        loop    again
        cld
        mov     byte ptr [bx],'$'
        pop     es
        ret
fetch_back endp

open_a20 proc near
        call    kbc_ready
        mov     al,0d1h
        out     64h,al
        call    kbc_ready
        mov     al,0dfh
        out     60h,al
        call    kbc_ready
        ret
open_a20 endp

kbc_ready proc near
        in      al,64h
        test    al,2
        jnz     kbc_ready
        ret
kbc_ready endp

gdt     db      8 dup(0)
d_code  db      0ffh,0ffh,0,0,0,10011010b,0,0
d_data  db      0ffh,0ffh,0,0,0,10010010b,0,0
d_high  db      0ffh,0,0,0,30h,10010010b,0,0
gdt_limit dw    $-gdt-1
gdt_base dd     ?

source  db      'yromem dednetxe morf sgniteerG'
source_len equ  $-source
result  db      64 dup(?)
        end     start
