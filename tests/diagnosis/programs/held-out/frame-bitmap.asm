; A bitmap allocator hands out frames, and map_page makes page tables when they are first needed.
        bits 16
        org 7C00h

%define PG_PRESENT  1
%define PG_WRITE    2
%define POOL        200000h             ; 32 frames start here
%define IDENTITY    220000h             ; everything below is mapped 1:1

entry:  xor     ax, ax
        mov     ds, ax
        mov     es, ax
        mov     ss, ax
        mov     sp, 7C00h
        mov     ax, 0202h               ; two more sectors
        mov     cx, 2
        mov     dh, 0
        mov     bx, 7E00h
        int     13h
        jc      $
        mov     ax, 2401h
        int     15h
        cli
        lgdt    [gdtr]
        mov     eax, cr0
        inc     eax
        mov     cr0, eax
        jmp     08h:kinit

        align   8
gdt:    dq      0
        dq      00CF9A000000FFFFh
        dq      00CF92000000FFFFh
gdtr:   dw      $ - gdt - 1
        dd      gdt

        times   510 - ($ - $$) db 0
        dw      0AA55h

        bits 32
kinit:  mov     eax, 10h
        mov     ds, eax
        mov     es, eax
        mov     ss, eax
        mov     esp, 9F000h
        cld

        call    frame_alloc
        mov     [kdir], eax
        call    frame_zero

        xor     esi, esi
.ident: push    esi
        push    esi
        call    map_page
        add     esp, 8
        add     esi, 1000h
        cmp     esi, IDENTITY
        jb      .ident

        mov     eax, [kdir]
        mov     cr3, eax
        mov     eax, cr0
        or      eax, 80000000h
        mov     cr0, eax

        ; give each region a page, and keep the frame's address in it
        mov     esi, regions
.fill:  call    frame_alloc
        push    eax
        push    dword [esi]
        call    map_page
        pop     edx
        pop     eax
        mov     [edx], eax
        add     esi, 4
        cmp     esi, regions.end
        jne     .fill

        mov     esi, regions
.show:  lodsd
        mov     eax, [eax]
        call    log_hex
        cmp     esi, regions.end
        jne     .show
        mov     eax, [bitmap]
        call    log_hex
.idle:  hlt
        jmp     .idle

; uint32_t frame_alloc(void)
frame_alloc:
        mov     eax, [bitmap]
        not     eax
        bsf     eax, eax
        jz      out_of_memory
        bts     [bitmap], eax
        shl     eax, 12
        add     eax, POOL
        ret

; Clears the frame at eax, and keeps eax.
frame_zero:
        pushad
        mov     edi, eax
        xor     eax, eax
        mov     ecx, 1024
        rep     stosd
        popad
        ret

; void map_page(uint32_t virt, uint32_t phys)
map_page:
        push    ebp
        mov     ebp, esp
        push    ebx
        mov     ebx, [ebp+8]
        shr     ebx, 22
        shl     ebx, 2
        add     ebx, [kdir]
        test    byte [ebx], PG_PRESENT
        jnz     .have_table
        call    frame_alloc
        call    frame_zero
        or      eax, PG_PRESENT | PG_WRITE
        mov     [ebx], eax
.have_table:
        mov     ebx, [ebx]
        and     ebx, 0FFFFF000h
        mov     ecx, [ebp+8]
        mov     edx, ecx
        shr     ecx, 12
        and     ecx, 3FFh
        mov     eax, [ebp+12]
        or      al, PG_PRESENT | PG_WRITE
        mov     [ebx+ecx*4], eax
        invlpg  [edx]
        pop     ebx
        pop     ebp
        ret

log_hex:
        mov     edx, eax
        mov     ecx, 8
.next:  rol     edx, 4
        mov     al, dl
        and     al, 0Fh
        cmp     al, 10
        sbb     al, 69h
        das
        out     0E9h, al
        loop    .next
        mov     al, ' '
        out     0E9h, al
        ret

out_of_memory:
        mov     al, '!'
        out     0E9h, al
        hlt

kdir:    dd     0
bitmap:  dd     0
regions: dd     40000000h, 40001000h, 0D0345000h
.end:
        times   1536 - ($ - $$) db 0
