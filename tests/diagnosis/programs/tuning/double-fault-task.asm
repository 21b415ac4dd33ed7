; Overflows a small stack on purpose, and recovers in a double-fault task that reports the depth.
        org     07c00h

struc   TSS
.link   resd    1
.rings  resd    6
.cr3    resd    1
.eip    resd    1
.eflags resd    1
.eax    resd    1
.others resd    3
.esp    resd    1
.ebp    resd    3
.es     resd    1
.cs     resd    1
.ss     resd    1
.ds     resd    1
.rest   resd    4
endstruc

selCode  equ    1*8
selData  equ    2*8
selSmall equ    3*8
selMain  equ    4*8
selFault equ    5*8

        sub     ax,ax
        mov     ds,ax
        mov     es,ax
        mov     ss,ax
        mov     sp,07c00h
        mov     bx,07e00h
        mov     ax,0202h
        mov     cx,0002h
        mov     dh,00h
        int     13h
        cli
        lgdt    [gdtReg]
        lidt    [idtReg]
        mov     eax,cr0
        or      al,01h
        mov     cr0,eax
        jmp     selCode:start32
        times   510-($-$$) db 0
        dw      0aa55h

        bits    32
start32 mov     ax,selData
        mov     ds,ax
        mov     es,ax
        mov     ax,selMain
        ltr     ax
        mov     ax,selSmall
        mov     ss,ax
        mov     esp,100h
        xor     eax,eax
        call    descend

resumed mov     esi,txtBack
        call    say
        cli
        hlt

descend inc     eax
        push    eax
        call    descend
        ret

; The processor has pushed an error code on this task's own stack.
faultTask:
        pop     eax
        mov     esi,txtDepth
        call    say
        mov     eax,[mainTss+TSS.eax]
        aam
        xchg    al,ah
        add     ax,'00'
        out     0e9h,al
        shr     ax,8
        out     0e9h,al
        mov     dword [mainTss+TSS.eip],resumed
        mov     dword [mainTss+TSS.esp],100h
        iretd
        jmp     faultTask

say     cld
.char   lodsb
        cmp     al,'$'
        je      .out
        out     0e9h,al
        jmp     .char
.out    ret

txtDepth db     'stack overflow at depth $'
txtBack db      0ah,'main task goes on',0ah,'$'

        align   4
mainTss times   TSS_size db 0
faultTss:
    istruc TSS
        at TSS.eip,     dd faultTask
        at TSS.eflags,  dd 2
        at TSS.esp,     dd 50000h
        at TSS.es,      dd selData
        at TSS.cs,      dd selCode
        at TSS.ss,      dd selData
        at TSS.ds,      dd selData
    iend

gdt     dw      0,0,0,0
        dw      0ffffh,0,9a00h,0cfh
        dw      0ffffh,0,9200h,0cfh
        dw      0ffh,0,9204h,40h
        dw      TSS_size-1,mainTss,8900h,0
        dw      TSS_size-1,faultTss,8900h,0
gdtReg  dw      $-gdt-1
        dd      gdt

idt     times   8 dq 0
        dw      0,selFault,8500h,0
idtReg  dw      $-idt-1
        dd      idt
        times   600h-($-$$) db 0
