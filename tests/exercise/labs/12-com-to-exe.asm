; Simplified segments, a flat ES for the screen, and a far return to get back to real mode.
        .model  small
        .386p
        .stack  400h
ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
EXIT_CODE       equ 42          ; @variant

        .data
words   db      'Protected mode', 0
table   dq      0
        dw      0FFFFh, 0, 9200h, 0             ; 08h: stack
        dw      0FFFFh, 0, 9200h, 0             ; 10h: data
        dw      0FFFFh, 0, 9A00h, 0             ; 18h: code
        dw      0FFFFh, 0, 9200h, 8Fh           ; 20h: all memory
vectors dq      39 dup (0)
        dw      offset show, 18h, 8700h, 0
pointer dw      0
        dd      0
old_idt df      0
old_ss  dw      0
way_in  dw      offset inside, 18h

        .code
place   macro   paragraph, selector
        mov     ax, paragraph
        movzx   eax, ax
        shl     eax, 4
        or      dword ptr table + selector + 2, eax
        endm

begin:  mov     ax, @data
        mov     ds, ax
        mov     old_ss, ss
        place   ss, 08h
        place   cs, 18h
        place   ds, 10h
        cli
        sidt    old_idt
        mov     ebx, eax
        add     eax, offset table
        mov     pointer, 27h
        mov     dword ptr pointer + 2, eax
        lgdt    fword ptr pointer
        add     ebx, offset vectors
        mov     pointer, 40 * 8 - 1
        mov     dword ptr pointer + 2, ebx
        lidt    fword ptr pointer
        push    cs
        push    offset outside
        smsw    ax
        inc     ax
        lmsw    ax
        jmp     dword ptr way_in
inside: mov     ax, 08h
        mov     ss, ax
        mov     ax, 10h
        mov     ds, ax
        lea     si, words
        mov     dx, ROW * 256 + COLUMN
        int     39
        push    ds
        pop     es
        mov     eax, cr0
        dec     eax
        mov     cr0, eax
        retf
outside:
        mov     ax, @data
        mov     ds, ax
        mov     es, ax
        mov     ss, old_ss
        lidt    old_idt
        sti
        mov     al, EXIT_CODE
        mov     ah, 4Ch
        int     21h

show:   push    20h
        pop     es
        movzx   edi, dh
        imul    edi, 80
        movzx   edx, dl
        add     edi, edx
more:   lodsb
        or      al, al
        jz      done
        mov     es:[edi * 2 + 0B8000h], al
        inc     edi
        jmp     more
done:   iret
        end     begin
