; Interrupts and exceptions through each kind of gate, the EXT bit, and double faults.
%include "harness.inc"

by_int: int VECTOR
by_int3: int3
by_int_3: db 0xCD, 3
by_into: into
        DONE
by_int1: int1
by_ud:  ud2
by_de:  div ebx
by_br:  bound eax, [BUFFER]
by_nm:  fninit
by_gp:  mov ax, PAST_GDT
        mov es, ax
by_np:  mov byte [ACCESS(DATA)], 0x72
        mov ax, DATA
        mov es, ax
by_pf:  mov [0x400000], eax
by_step: nop
        DONE
by_int_13: int 13
by_int_8: int 8

; The vector that each of those raises.
raises: dd by_int, VECTOR, by_int3, 3, by_int_3, 3, by_into, 4, by_int1, 1, by_ud, 6, by_de, 0
        dd by_br, 5, by_nm, 7, by_gp, 13, by_np, 11, by_pf, 14, by_step, 1, by_int_13, 13
%define EVERY_CAUSE by_int, by_int3, by_into, by_int1, by_ud, by_de, by_br, by_nm, by_gp, by_np, by_pf, by_step, by_int_13

THE_GATE equ 0x1100                     ; the address of the gate under test

; APPLY: starts at EAX, and leads its vector to `done` in CODE.
cause:  mov [START], eax
        or dword [FLAGS], OF
        cmp eax, by_step
        jne .paging
        or dword [FLAGS], TF
.paging:
        cmp eax, by_pf
        jne .search
        or dword [START_CR0], CR0_PG
.search:
        mov esi, raises - 8
.next:  add esi, 8
        cmp [esi], eax
        jne .next
        mov eax, [esi + 4]
        lea edi, [IDT + eax * 8]
        mov [THE_GATE], edi
        mov dword [edi], CODE << 16
        mov word [edi], done
        ret

; APPLY: change the gate under test.
gate_access:
        mov edi, [THE_GATE]
        mov [edi + 5], al
        ret
gate_selector:
        mov edi, [THE_GATE]
        mov [edi + 2], ax
        ret
gate_high_offset:
        mov edi, [THE_GATE]
        mov [edi + 6], ax
        ret

; APPLY: puts the handler in ring EAX, with STACK as its stack unless that is ring 0.
handler_ring:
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

        SWEEP every-gate, 0
        EACH op, APPLY, cause, by_int, by_ud, by_gp
        SPAN access, APPLY, gate_access, 0, 0x100, 1
        FIX APPLY, ring, 2

        SWEEP every-handler, 0
        EACH op, APPLY, cause, by_int, by_ud
        SPAN access, BYTE_, ACCESS(CODE), 0, 0x100, 2
        EACH cpl, APPLY, ring, 0, 2

        SWEEP causes, 0
        EACH op, APPLY, cause, EVERY_CAUSE, by_int_3
        EACH gate, APPLY, gate_access, 0xEE, 0xEF, 0xE6, 0xE7, 0x8E, 0x6E, 0x0E, 0xEC
        EACH cpl, APPLY, ring, 0, 3
        EACH flags, FLIP, FLAGS, 0, IF|NT|AC|VIF

        SWEEP mixed, 4000
        EACH cpl, APPLY, ring, 0, 1, 3, 3, 3
        EACH op, APPLY, cause, EVERY_CAUSE
        EACH to, APPLY, handler_ring, 0, 1, 1, 1, 3
        EACH gate, APPLY, gate_access, 0xEE, 0xE7
        SOME gate, APPLY, gate_access, 0x8E, 0x6E, 0x00, 0xFE
        SOME code, APPLY, gate_selector, 0, CODE+3, PAST_GDT, LOCAL_CODE, PAST_LDT, DATA, GATE
        SOME high_offset, APPLY, gate_high_offset, 1
        SOME code, FLIP, ACCESS(CODE), 0x80, 0x04
        SOME code_limit, WORD_, LIMIT(CODE), done-1, done+1
        SOME ss1, WORD_, HOME_TSS + tss.ss1, 0, 1, STACK, DATA1, PAST_GDT+1, LOCAL_STACK+1
        SOME stack, BYTE_, ACCESS(STACK), 0x32, 0xB0, 0xB6, 0xD2
        SOME stack_limit, APPLY, stack_limit, INNER_TOP-2, INNER_TOP-1, INNER_TOP-10, INNER_TOP-24
        SOME small, APPLY, small_stack, 0xFFFF, 0xB000
        SOME absent, APPLY, absent, GDT+CODE, IDT+VECTOR*8, INNER_TOP, INNER_TOP-0x1000
        SOME read_only, APPLY, read_only, GDT+CODE, INNER_TOP-0x1000

        SWEEP wrapping-stack, 0
        FIX APPLY, ring, 3
        EACH op, APPLY, cause, by_int, by_gp
        EACH to, APPLY, handler_ring, 1, 3
        FIX WORD_, HOME_TSS + tss.ss, SMALL3
        FIX APPLY, small_stack, 0xFFFF
        EACH gate, APPLY, gate_access, 0xEE, 0xE6
        EACH esp, DWORD_, IN_ESP, 0, 1, 0x10002, 4, 10
        EACH esp1, DWORD_, HOME_TSS + tss.esp1, 0, 2, 0x12340008, 0xB008
        EACH stack, FLIP, ACCESS(STACK), 0, 4

        SWEEP idt-limit, 0
        EACH op, DWORD_, START, by_int, done, by_pf, by_gp, by_ud, by_int_8
        FIX FLIP, START_CR0, CR0_PG
        EACH limit, WORD_, IDTR, 0x47, 0x6E, 0x6F, 0x76, 0x77, 0x106, 0x107
        EACH cpl, APPLY, ring, 0, 3

        SWEEP broken-ring-0-stack, 0
        FIX APPLY, ring, 3
        EACH op, DWORD_, START, by_int, by_ud, by_gp, by_pf
        FIX FLIP, START_CR0, CR0_PG
        EACH ss0, WORD_, HOME_TSS + tss.ss0, 0, DATA3, CODE0, DATA0, SMALL0
        EACH esp0, DWORD_, HOME_TSS + tss.esp0, CATCH_TOP, 0x400002

        SWEEP from-16-bit-task, 0
        EACH cpl, APPLY, ring, 0, 3
        EACH op, APPLY, cause, by_int, by_ud, by_gp
        FIX APPLY, in_16_bit_task, 0
        FIX APPLY, small_stack, 0xFFFF
        EACH to, APPLY, handler_ring, 0, 1, 2
        EACH gate, APPLY, gate_access, 0xEE, 0xE6

        END_OF_SWEEPS
