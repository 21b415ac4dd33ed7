; RETF and IRET: the saved CS, the saved SS, the flags, and the data segments left behind.
%include "harness.inc"

; The frame that each case pushes before it returns.
SAVED_EIP equ BUFFER
SAVED_CS equ BUFFER + 4
SAVED_FLAGS equ BUFFER + 8
SAVED_ESP equ BUFFER + 16
SAVED_SS equ BUFFER + 20

%macro RETURN 3-4 0                     ; slot size, whether flags are pushed, instruction, parameters
        mov fs, dx
        push %1 [cs:SAVED_SS]
        push %1 [cs:SAVED_ESP]
%if %4
        sub esp, %4
%endif
%if %2
        push %1 [cs:SAVED_FLAGS]
%endif
        push %1 [cs:SAVED_CS]
        push %1 [cs:SAVED_EIP]
        %3
%endmacro

retf32: RETURN dword, 0, retf
retf16: RETURN word, 0, o16 retf
retf32_6: RETURN dword, 0, retf 6, 6
retf16_6: RETURN word, 0, o16 retf 6, 6
iret32: RETURN dword, 1, iretd
iret16: RETURN word, 1, iretw
bare_retf: retf
bare_retf_8: retf 8
bare_iret: iretd

; APPLY: prepares a correct return to ring EAX, through CODE and STACK.
to_ring:
        imul ecx, eax, 0x20
        or [ACCESS(CODE)], cl
        or [ACCESS(STACK)], cl
        lea ecx, [eax + CODE + 0x55550000]
        mov [SAVED_CS], ecx
        lea ecx, [eax + STACK + 0x55550000]
        mov [SAVED_SS], ecx
        mov dword [SAVED_EIP], done
        mov dword [SAVED_ESP], INNER_TOP
        mov dword [SAVED_FLAGS], 2
        ret

; APPLY: lays a frame for ring 3 at ESP = EAX, on the stack DATA with DPL 0.
frame_at:
        mov [IN_ESP], eax
        mov word [HOME_TSS + tss.ss], DATA
        mov byte [ACCESS(DATA)], 0x92
        mov dword [eax], done
        mov dword [eax + 4], CODE3
        mov dword [eax + 8], 2
        mov dword [eax + 12], DATA3
        mov dword [eax + 16], DATA3
        mov dword [eax + 20], DATA3
        ret

; APPLY: lays the frame for ring 3 at SP = EAX on a 16-bit stack, wrapping as pushes would.
wrapped_frame:
        mov [IN_ESP], eax
        mov word [HOME_TSS + tss.ss], SMALL0
        mov esi, .slots
.next:  mov ecx, [esi]
        mov [WORLD + eax], ecx
        add ax, 4
        add esi, 4
        cmp esi, .end
        jb .next
        ret
.slots: dd done, CODE3, 2, DATA3, DATA3, DATA3
.end:

        SWEEP every-code, 0
        EACH cpl, APPLY, ring, 0, 1
        EACH to, APPLY, to_ring, 0, 1, 3
        SPAN access, BYTE_, ACCESS(CODE), 0, 0x100, 2
        EACH op, DWORD_, START, retf32, iret32

        SWEEP every-stack, 0
        FIX APPLY, to_ring, 2
        SPAN access, BYTE_, ACCESS(STACK), 0, 0x100, 2
        EACH ss, WORD_, SAVED_SS, STACK+1, STACK+2, STACK+3
        EACH op, DWORD_, START, retf32, iret32

        SWEEP mixed, 3000
        EACH cpl, APPLY, ring, 0, 0, 1, 3
        EACH to, APPLY, to_ring, 0, 1, 2, 3, 3
        EACH op, DWORD_, START, retf32, retf16, retf32_6, retf16_6, iret32, iret16
        SOME cs, WORD_, SAVED_CS, 0, 3, PAST_GDT+3, LOCAL_CODE, PAST_LDT+3, CODE3, DATA3, GATE+3
        SOME ss, WORD_, SAVED_SS, 0, 3, PAST_GDT+3, LOCAL_DATA+3, PAST_LDT+3, SMALL3, CODE3, STACK
        SOME code, FLIP, ACCESS(CODE), 0x80, 0x04, 0x02
        SOME stack, FLIP, ACCESS(STACK), 0x80, 0x02
        SOME code_limit, WORD_, LIMIT(CODE), done-1, done+1
        SOME small, APPLY, small_stack, 0xFFFF
        SOME esp, DWORD_, SAVED_ESP, 0x1234FFFC
        SOME es, WORD_, HOME_TSS + tss.es, 3, DATA3, CODE3, DATA+1
        SOME absent, APPLY, absent, GDT+CODE, LDT

        SWEEP read-only-gdt, 0
        EACH to, APPLY, to_ring, 0, 3
        FIX APPLY, read_only, GDT+CODE
        EACH op, DWORD_, START, retf32, iret32

        SWEEP data-segments, 0
        EACH to, APPLY, to_ring, 0, 1, 2, 3
        EACH access, BYTE_, ACCESS(DATA), 0x92, 0xB0, 0xD6, 0xF2, 0x9A, 0xDA, 0xFA, 0x9E, 0xBE
        FIX WORD_, HOME_TSS + tss.es, DATA
        FIX WORD_, HOME_TSS + tss.gs, DATA2
        EACH fs, WORD_, IN_EDX, 0, 2, DATA
        EACH op, DWORD_, START, retf32, iret16

        SWEEP flags, 1200
        EACH cpl, APPLY, ring, 0, 1, 3
        EACH to, APPLY, to_ring, 0, 1, 3, 3
        EACH op, DWORD_, START, iret32, iret16
        EACH iopl, FLIP, FLAGS, 0, IOPL(1), IOPL(3)
        EACH before, FLIP, FLAGS, 0, IF, VIF|AC|0x200000, 0xCD5
        EACH image, DWORD_, SAVED_FLAGS, 0, IF, IOPL(3), IOPL(2)|IF, 0xFFFDFEFF, NT|RF, VIF|VIP, TF, 0x8028

        SWEEP vm-outside-ring-0, 0
        EACH cpl, APPLY, ring, 1, 3
        FIX APPLY, to_ring, 3
        FIX DWORD_, SAVED_FLAGS, VM
        EACH op, DWORD_, START, iret32, iret16

        SWEEP frame-past-limit, 0
        EACH op, DWORD_, START, bare_retf, bare_retf_8, bare_iret
        FIX APPLY, frame_at, TOP
        FIX BYTE_, SIZES(DATA), 0x44
        SPAN limit, WORD_, LIMIT(DATA), (TOP & 0xFFFF) - 1, (TOP & 0xFFFF) + 25, 2

        SWEEP wrapping-frame, 0
        EACH op, DWORD_, START, bare_retf, bare_retf_8, bare_iret
        SPAN sp, APPLY, wrapped_frame, 0xFFE4, 0x10000, 4

        SWEEP frame-over-pages, 0
        EACH op, DWORD_, START, bare_retf, bare_retf_8, bare_iret
        SPAN esp, APPLY, frame_at, TOP - 32, TOP - 8, 2
        FIX APPLY, absent, TOP

        END_OF_SWEEPS
