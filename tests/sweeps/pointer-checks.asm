; LAR, LSL, VERR, VERW and ARPL.
%include "harness.inc"

; All four at once: the results in EBX and ECX, and the four ZFs in EDX.
ask:    lar ebx, ax
        setz dl
        lsl ecx, ax
        setz dh
        shl edx, 16
        verr ax
        setz dl
        verw ax
        setz dh
        DONE
lar16:  lar bx, ax
        DONE
lsl16:  lsl bx, ax
        DONE
from_memory: mov [BUFFER], ax
        lar ebx, [BUFFER]
        lsl ecx, [BUFFER]
        verw [BUFFER]
        DONE
by_lar: lar ebx, ax
by_lsl: lsl ebx, ax
by_verr: verr ax
by_verw: verw ax
by_arpl: arpl ax, bx
        DONE
arpl_memory: mov [BUFFER], ax
        arpl [BUFFER], bx
        DONE
; Always a change. Without one, Bochs faults here and real processors do not.
arpl_read_only: mov word [BUFFER], 0
        or bl, 1
        arpl [cs:BUFFER], bx
        DONE

        SWEEP every-descriptor, 0
        FIX DWORD_, START, ask
        FIX BYTE_, SIZES(DATA), 0x95
        SPAN access, BYTE_, ACCESS(DATA), 0, 0x100, 1
        EACH selector, WORD_, IN_EAX, DATA, DATA+1, DATA+3
        EACH cpl, APPLY, ring, 0, 2, 3

        SWEEP odd-selectors, 500
        EACH cpl, APPLY, ring, 0, 3
        EACH op, DWORD_, START, ask, lar16, lsl16, from_memory
        FIX DWORD_, IN_EBX, 0x12345678
        EACH flags, FLIP, FLAGS, 0, 0x8D5
        EACH selector, DWORD_, IN_EAX, 0, 3, DATA, 0x55550000+DATA, TASK, GATE, PAST_GDT, LOCAL_CODE, LOCAL_DATA, LOCAL_TASK, PAST_LDT
        EACH sizes, BYTE_, SIZES(DATA), 0x00, 0x4F, 0xFA
        SOME ldt, WORD_, HOME_TSS + tss.ldt, 0
        SOME gdt_limit, WORD_, GDTR, DATA+6, DATA+7
        SOME absent, APPLY, absent, GDT+CODE, LDT

        SWEEP arpl, 0
        EACH op, DWORD_, START, by_arpl, arpl_memory
        SPAN selector, DWORD_, IN_EAX, 0x12345678, 0x1234567C, 1
        SPAN caller, DWORD_, IN_EBX, 0xFFFC, 0x10000, 1
        EACH flags, FLIP, FLAGS, 0, 0x8D5

        ; Only where the RPL changes. Bochs faults even where it does not, unlike real processors.
        SWEEP arpl-read-only, 0
        FIX DWORD_, START, arpl_read_only
        FIX DWORD_, IN_EBX, 3

        SWEEP in-v86, 0
        FIX APPLY, ring, V86
        EACH op, DWORD_, START, by_lar, by_lsl, by_verr, by_verw, by_arpl

        END_OF_SWEEPS
