; Far jumps and calls, direct and through call gates, with the stack switch.
%include "harness.inc"

jump:   jmp far [POINTER]
call32: call far [POINTER]
jump16: jmp word far [POINTER16]
call16: call word far [POINTER16]
; Calls a procedure that returns, and takes its two parameters off the stack.
round_trip:
        mov word [GATE_OFFSET(GATE)], .procedure
        push dword 0x11112222
        push dword 0x33334444
        call far [POINTER]
        DONE
.procedure:
        mov eax, [esp + 8]
        retf 8
; Calls from ring 3 with TASK in TR. LTR, unlike a task switch, takes a TSS of any length.
short_tss:
        mov ax, TASK
        ltr ax
        push dword DATA3
        push dword TOP
        push dword CODE3
        push dword .outer
        retf
.outer: call far [ss:POINTER]

; APPLY: makes CODE, STACK and the TSS ready for a call into ring EAX.
inner_ring:
        imul ecx, eax, 0x20
        or [ACCESS(CODE)], cl
        or [ACCESS(STACK)], cl
        test eax, eax
        jz .done
        cmp eax, 3
        je .done
        lea ecx, [eax + STACK]
        mov [HOME_TSS + tss.ss0 + eax * 8], ecx
.done:  ret

; APPLY: numbers the bytes above the top of the stack.
parameters:
        mov edi, TOP
.next:  stosb
        inc eax
        cmp edi, TOP + 0x60
        jb .next
        ret

        SWEEP every-target, 0
        SPAN access, BYTE_, ACCESS(CODE), 0, 0x100, 1
        EACH selector, APPLY, aim, CODE, CODE+2
        EACH cpl, APPLY, ring, 0, 1, 3
        EACH op, DWORD_, START, jump, call32

        SWEEP direct, 1000
        EACH cpl, APPLY, ring, 0, 0, 3
        EACH op, DWORD_, START, jump, call32, jump16, call16
        EACH access, BYTE_, ACCESS(CODE), 0x9A, 0x98, 0x9E, 0xFA, 0xFF
        SOME selector, APPLY, aim, 0, 3, CODE+3, PAST_GDT, LOCAL_CODE, PAST_LDT, LOCAL_TASK
        SOME limit, WORD_, LIMIT(CODE), done-1, done+1
        SOME offset, DWORD_, POINTER, 0xFFFF, 0x10000
        SOME sizes, BYTE_, SIZES(CODE), 0x00, 0x20
        SOME absent, APPLY, absent, GDT+CODE, TOP-0x1000, LDT
        SOME read_only, APPLY, read_only, GDT+CODE

        SWEEP gate-privilege, 0
        EACH code, BYTE_, ACCESS(CODE), 0x9A, 0xBA, 0xDA, 0xFA, 0x9E, 0xBE, 0xFE, 0x3A, 0x7A, 0x1E, 0x92
        EACH gate, BYTE_, ACCESS(GATE), 0x8C, 0xAC, 0xEC, 0xE4, 0x2C, 0x6C
        EACH selector, APPLY, aim, GATE, GATE+1, GATE+3
        EACH cpl, APPLY, ring, 0, 1, 2, 3
        EACH op, DWORD_, START, jump, call32

        SWEEP inner-stack-descriptor, 0
        FIX APPLY, ring, 3
        FIX APPLY, inner_ring, 1
        FIX APPLY, aim, GATE
        FIX DWORD_, START, call32
        SPAN access, BYTE_, ACCESS(STACK), 0, 0x100, 1
        EACH ss1, WORD_, HOME_TSS + tss.ss1, STACK+1, STACK+2

        SWEEP stack-switch, 3000
        FIX APPLY, ring, 3
        FIX APPLY, aim, GATE
        FIX APPLY, parameters, 1
        EACH to, APPLY, inner_ring, 0, 1, 1, 1, 2
        EACH op, DWORD_, START, call32, call16
        EACH gate, BYTE_, ACCESS(GATE), 0xEC, 0xE4
        EACH count, BYTE_, GATE_COUNT(GATE), 0, 1, 3, 20, 0xE2
        SOME high_offset, WORD_, GATE_OFFSET(GATE) + 6, 1
        SOME code, WORD_, GATE_SELECTOR(GATE), 0, CODE+3, CODE+1, PAST_GDT, LOCAL_CODE, DATA
        SOME code_limit, WORD_, LIMIT(CODE), done-1, done+1
        SOME ss1, WORD_, HOME_TSS + tss.ss1, 0, 1, STACK, DATA1, PAST_GDT+1, LOCAL_STACK+1, PAST_LDT+1
        SOME stack, BYTE_, ACCESS(STACK), 0x32, 0xB0, 0xB6, 0xD2
        SOME stack_limit, APPLY, stack_limit, INNER_TOP-2, INNER_TOP-1, INNER_TOP-10, INNER_TOP-20
        SOME small, APPLY, small_stack, 0xFFFF, 0xB000
        SOME outer, WORD_, HOME_TSS + tss.ss, SMALL3
        SOME absent, APPLY, absent, GDT+CODE, TOP, INNER_TOP, INNER_TOP-0x1000
        SOME read_only, APPLY, read_only, INNER_TOP-0x1000
        SOME supervisor, APPLY, supervisor, TOP, HOME_TSS

        SWEEP wrapping-stack, 0
        FIX APPLY, ring, 3
        FIX APPLY, aim, GATE
        FIX DWORD_, START, call32
        EACH to, APPLY, inner_ring, 1, 3
        FIX WORD_, HOME_TSS + tss.ss, SMALL3
        FIX APPLY, small_stack, 0xFFFF
        EACH gate, BYTE_, ACCESS(GATE), 0xEC, 0xE4
        FIX BYTE_, GATE_COUNT(GATE), 2
        EACH esp, DWORD_, IN_ESP, 0, 2, 4, 6, 0xFFFC, 0x1FFFE
        EACH esp1, DWORD_, HOME_TSS + tss.esp1, 0, 2, 8, 0x12340010

        SWEEP short-tss, 0
        FIX DWORD_, START, short_tss
        FIX APPLY, aim, GATE
        EACH to, APPLY, inner_ring, 0, 1, 2
        SPAN limit, BYTE_, LIMIT(TASK), 0x0B, 0x1D, 1

        SWEEP from-16-bit-task, 0
        FIX APPLY, ring, 3
        FIX APPLY, aim, GATE
        FIX APPLY, parameters, 1
        FIX APPLY, small_stack, 0xFFFF
        EACH op, DWORD_, START, call32, call16
        FIX APPLY, in_16_bit_task, 0
        EACH to, APPLY, inner_ring, 0, 1, 2
        EACH gate, BYTE_, ACCESS(GATE), 0xEC, 0xE4
        EACH count, BYTE_, GATE_COUNT(GATE), 0, 3

        SWEEP round-trip, 0
        FIX APPLY, aim, GATE
        FIX DWORD_, START, round_trip
        EACH cpl, APPLY, ring, 0, 1, 2, 3
        EACH to, APPLY, inner_ring, 0, 1, 2
        EACH count, BYTE_, GATE_COUNT(GATE), 2, 1, 3

        END_OF_SWEEPS
