; Loading each segment register, LDTR and TR, and then using what was loaded.
%include "harness.inc"

mov_es: mov es, ax
        DONE
mov_ss: mov ss, ax
        DONE
pop_fs: push eax
        pop fs
        DONE
pop_ss16: push ax
        o16 pop ss
        DONE
pop_ss: push eax
        pop ss
        DONE
by_lgs: mov [POINTER + 4], ax
        lgs ebx, [POINTER]
        DONE
by_lss: mov [POINTER + 4], ax
        mov [POINTER], esp
        lss esp, [POINTER]
        DONE
by_lds16: mov [POINTER16 + 2], ax
        lds bx, [POINTER16]
        DONE
then_write: mov es, ax
        mov [es:ebx], ax
        DONE
by_lldt: lldt ax
        lar ebx, [cs:local_selector]
        DONE
by_ltr: ltr ax
        DONE
local_selector: dw LOCAL_DATA

        SWEEP every-descriptor, 0
        SPAN access, BYTE_, ACCESS(DATA), 0, 0x100, 1
        EACH selector, WORD_, IN_EAX, DATA, DATA+1, DATA+3
        EACH cpl, APPLY, ring, 0, 1, 3
        EACH op, DWORD_, START, mov_es, mov_ss

        SWEEP odd-selectors, 1200
        EACH cpl, APPLY, ring, 0, 1, 2, 3
        EACH op, DWORD_, START, mov_es, mov_ss, pop_fs, pop_ss, pop_ss16, by_lgs, by_lss, by_lds16
        EACH selector, WORD_, IN_EAX, 0, DATA, DATA, STACK, CODE, PAST_GDT, LOCAL_CODE, LOCAL_STACK, LOCAL_DATA, PAST_LDT, 0xFFFC
        EACH rpl, FLIP, IN_EAX, 0, 0, 1, 2, 3, 3
        SOME ldt, WORD_, HOME_TSS + tss.ldt, 0, 3
        SOME gdt_limit, WORD_, GDTR, DATA+6, DATA+7
        SOME ldt_limit, WORD_, LIMIT(LOCAL), 0x16, 0x17
        SOME small, APPLY, small_stack, 0xFFFF
        SOME absent, APPLY, absent, GDT+CODE, LDT
        SOME read_only, APPLY, read_only, GDT+CODE, LDT
        SOME supervisor, APPLY, supervisor, GDT+CODE, LDT

        SWEEP use, 0
        SPAN access, BYTE_, ACCESS(DATA), 0x90, 0xA0, 2
        EACH selector, WORD_, IN_EAX, 0, DATA
        EACH sizes, BYTE_, SIZES(DATA), 0x00, 0x40, 0x80
        FIX WORD_, LIMIT(DATA), 0x0FFF
        FIX BYTE_, BASE_BANK(DATA), 0x30
        EACH offset, DWORD_, IN_EBX, 0xFFC, 0xFFE, 0xFFF, 0x1000, 0xFFFC, 0xFFFE, 0xFFFF, 0x10000
        EACH op, DWORD_, START, then_write

        SWEEP system-descriptor, 0
        SPAN access, BYTE_, ACCESS(TASK), 0, 0x100, 1
        FIX WORD_, IN_EAX, TASK + 1
        EACH op, DWORD_, START, by_lldt, by_ltr

        SWEEP system-selector, 300
        EACH cpl, APPLY, ring, 0, 0, 0, 0, 1, 3, V86
        EACH op, DWORD_, START, by_lldt, by_ltr
        EACH selector, WORD_, IN_EAX, 0, 3, TASK, TASK+3, TASK16, TASK_LDT, TASK_LDT+2, HOME, LOCAL_TASK, PAST_GDT
        SOME absent, APPLY, absent, GDT+CODE

        END_OF_SWEEPS
