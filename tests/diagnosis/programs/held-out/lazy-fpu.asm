; Two threads yield to each other, and the handler of exception 7 swaps their FPU state only on demand.
            cpu     586
            org     0x7C00

            struc   thread
.esp:       resd    1
.next:      resd    1
.used_fpu:  resd    1
.fpu:       resb    108
            endstruc

            section .text
            bits    16
            xor     ax, ax
            mov     ds, ax
            mov     es, ax
            mov     ax, 0x0202
            mov     bx, 0x7E00
            mov     cx, 0x0002
            mov     dh, 0
            int     0x13
            cli
            lgdt    [gdt_desc]
            mov     eax, cr0
            and     al, ~0x04               ; there is a real FPU
            or      al, 0x23                ; NE, MP, PE
            mov     cr0, eax
            jmp     dword 8:start32
            times   510-($-$$) db 0
            dw      0xAA55

            bits    32
start32:    mov     cx, 16
            mov     ds, cx
            mov     es, cx
            mov     ss, cx
            mov     esp, 0x30000
            lidt    [idt_desc]

            ; the second thread's stack must look as if it had called yield
            mov     eax, 0x28000 - 20
            mov     dword [eax+16], worker
            mov     [second+thread.esp], eax

            mov     eax, cr0
            or      al, 8
            mov     cr0, eax

            ; this thread multiplies 1 to 7
            fld1
            mov     ebx, 1
.multiply:  push    ebx
            fimul   dword [esp]
            add     esp, 4
            call    yield
            inc     ebx
            cmp     ebx, 7
            jle     .multiply
            fistp   dword [product]

            mov     eax, [product]
            call    print_dec
            mov     eax, [total]
            call    print_dec
            mov     eax, [swaps]
            call    print_dec
.stop:      hlt
            jmp     .stop

            ; and this one adds up cubes
worker:     fldz
            xor     esi, esi
.again:     inc     esi
            mov     [scratch], esi
            fild    dword [scratch]
            fld     st0
            fmul    st0, st0
            fmulp   st1, st0
            faddp   st1, st0
            fist    dword [total]
            call    yield
            jmp     .again

yield:      push    ebp
            push    ebx
            push    esi
            push    edi
            mov     eax, [running]
            mov     [eax+thread.esp], esp
            mov     eax, [eax+thread.next]
            mov     [running], eax
            mov     esp, [eax+thread.esp]
            mov     edx, cr0
            or      dl, 8                   ; TS
            mov     cr0, edx
            pop     edi
            pop     esi
            pop     ebx
            pop     ebp
            ret

no_fpu:     push    eax
            clts
            inc     dword [swaps]
            mov     eax, [fpu_owner]
            test    eax, eax
            jz      .load
            fnsave  [eax+thread.fpu]
.load:      mov     eax, [running]
            mov     [fpu_owner], eax
            bts     dword [eax+thread.used_fpu], 0
            jc      .restore
            fninit
            jmp     .out
.restore:   frstor  [eax+thread.fpu]
.out:       pop     eax
            iretd

fatal:      mov     al, 'X'
            out     0xE9, al
            jmp     $

print_dec:  call    .digits
            mov     al, ' '
            out     0xE9, al
            ret
.digits:    xor     edx, edx
            div     dword [ten]
            push    edx
            test    eax, eax
            jz      .emit
            call    .digits
.emit:      pop     eax
            or      al, '0'
            out     0xE9, al
            ret

            section .data
%macro      gate    1
            dw      %1, 8
            db      0, 10001110b
            dw      0
%endmacro

gdt:        dw      0, 0, 0, 0
            dw      0xFFFF, 0, 0x9A00, 0x00CF
            dw      0xFFFF, 0, 0x9200, 0x00CF
gdt_desc:   dw      23
            dd      gdt

idt:
%assign v 0
%rep 17
  %if v == 7
            gate    no_fpu
  %else
            gate    fatal
  %endif
  %assign v v+1
%endrep
idt_desc:   dw      idt_desc - idt - 1
            dd      idt

ten:        dd      10
running:    dd      first
fpu_owner:  dd      0
swaps:      dd      0
product:    dd      0
total:      dd      0
scratch:    dd      0

first:      istruc  thread
            at thread.next, dd second
            iend
second:     istruc  thread
            at thread.next, dd first
            iend
