; Task switches by every means, with faults on both sides of the commit point.
%include "harness.inc"

jump:   jmp far [POINTER]
        DONE
call32: call far [POINTER]
        DONE
by_int: int VECTOR
        DONE
by_ud:  ud2
by_gp:  mov ax, PAST_GDT
        mov es, ax
by_iret: iretd
        DONE
; With TS clear and a local breakpoint on, to see what the switch does to them.
after_clts:
        clts
        mov eax, 0x10503
        mov dr7, eax
        jmp jump
; With a TSS in TR that may be too short to leave.
from_short:
        mov ax, TASK16
        ltr ax
        jmp jump
jump_home: jmp HOME:0
call_home: call HOME:0

%define EVERY_WAY jump, call32, by_int, by_ud, by_gp, by_iret

; APPLY: starts at EAX, and sends whatever that does to the task whose selector POINTER holds.
way:    mov [START], eax
        mov cx, [POINTER + 4]
        mov [GATE_SELECTOR(TASK_GATE)], cx
        mov edi, IDT + VECTOR * 8
        cmp eax, by_int
        je .gate
        mov edi, IDT + 6 * 8
        cmp eax, by_ud
        je .gate
        mov edi, IDT + 13 * 8
        cmp eax, by_gp
        je .gate
        cmp eax, by_iret
        jne .done
        or dword [FLAGS], NT
        mov [HOME_TSS + tss.link], cx
        or byte [ACCESS(TASK)], 2
        or byte [ACCESS(TASK16)], 2
.done:  ret
.gate:  mov [edi + 2], cx
        mov byte [edi + 5], 0xE5
        ret

; APPLY: gives the new task CODE, STACK and DATA, in ring EAX.
new_ring:
        imul ecx, eax, 0x20
        or [ACCESS(CODE)], cl
        or [ACCESS(STACK)], cl
        lea ecx, [eax + CODE]
        mov [TASK_TSS + tss.cs], cx
        mov [TASK16_TSS + tss16.cs], cx
        lea ecx, [eax + STACK]
        mov [TASK_TSS + tss.ss], cx
        mov [TASK16_TSS + tss16.ss], cx
        lea ecx, [eax + DATA]
        mov [TASK_TSS + tss.ds], cx
        mov [TASK16_TSS + tss16.ds], cx
        ret

        SWEEP every-descriptor, 0
        FIX APPLY, aim, TASK
        EACH op, APPLY, way, jump, by_int, by_ud, by_iret
        SPAN access, BYTE_, ACCESS(TASK), 0, 0x100, 1
        FIX APPLY, ring, 1

        SWEEP privilege, 0
        EACH cpl, APPLY, ring, 0, 1, 2, 3
        EACH selector, APPLY, aim, TASK, TASK+1, TASK+3, TASK_GATE, TASK_GATE+2, TASK_GATE+3
        EACH tss, BYTE_, ACCESS(TASK), 0x89, 0xA9, 0xE9
        EACH gate, BYTE_, ACCESS(TASK_GATE), 0x85, 0xC5, 0xE5, 0x65
        EACH op, DWORD_, START, jump, call32

        SWEEP before-commit, 2000
        EACH cpl, APPLY, ring, 0, 3
        EACH task, APPLY, aim, TASK, TASK, TASK16
        SOME selector, APPLY, aim, 0, TASK+3, LOCAL_TASK, PAST_GDT, HOME, CODE, TASK_LDT
        EACH op, APPLY, way, EVERY_WAY
        SOME through, APPLY, aim, TASK_GATE
        SOME access, FLIP, ACCESS(TASK), 0x80, 0x02
        SOME limit, BYTE_, LIMIT(TASK), 0x66, 0x2B, 0x2A, 0x68
        SOME limit16, BYTE_, LIMIT(TASK16), 0x2A, 0x2C
        SOME flags, FLIP, FLAGS, IF|IOPL(3)|0xCD5, AC|VIF
        SOME new_flags, FLIP, TASK_TSS + tss.eflags, NT, 0xFFFDFEFF, 2
        SOME absent, APPLY, absent, GDT+CODE, TASK_TSS, TASK_TSS+0x60
        SOME read_only, APPLY, read_only, TASK_TSS, TASK_TSS+0x60

        SWEEP after-commit, 4000
        FIX APPLY, aim, TASK
        EACH op, APPLY, way, jump, call32, by_int, by_ud, by_gp, by_iret
        EACH to, APPLY, new_ring, 0, 1, 3
        SOME ldt, WORD_, TASK_TSS + tss.ldt, 0, 3, TASK_LDT, TASK_LDT, LOCAL_DATA, DATA, PAST_GDT
        SOME ldt_access, BYTE_, ACCESS(TASK_LDT), 0x02, 0xE2, 0x92
        SOME cs, WORD_, TASK_TSS + tss.cs, 0, 3, CODE, CODE+3, LOCAL_CODE, PAST_GDT, DATA0, DATA3
        SOME ss, WORD_, TASK_TSS + tss.ss, 0, STACK, STACK+3, LOCAL_STACK, PAST_GDT, CODE0, SMALL3
        SOME ds, WORD_, TASK_TSS + tss.ds, 0, DATA0, DATA0+3, CODE, LOCAL_DATA+3, PAST_GDT, GATE
        SOME es, WORD_, TASK_TSS + tss.es, 2, DATA1, PAST_LDT, TASK
        SOME gs, WORD_, TASK_TSS + tss.gs, DATA3, DATA2, CODE+3, 0xFFF8
        SOME code, FLIP, ACCESS(CODE), 0x80, 0x04, 0x02, 0x24, 0x20
        SOME stack, FLIP, ACCESS(STACK), 0x80, 0x02, 0x20, 0xA0
        SOME data, FLIP, ACCESS(DATA), 0x80, 0x60, 0xE0, 0x6C
        SOME code_limit, WORD_, LIMIT(CODE), done-1, done+1
        SOME trap, WORD_, TASK_TSS + tss.trap, 1, 2
        SOME cr3, DWORD_, TASK_TSS + tss.cr3, OTHER_DIRECTORY
        SOME absent, APPLY, absent, LDT, INNER_TOP, COPY-1

        SWEEP after-commit-16, 600
        FIX APPLY, aim, TASK16
        FIX APPLY, small_stack, 0xFFFF
        EACH op, APPLY, way, EVERY_WAY
        EACH to, APPLY, new_ring, 0, 3
        EACH fs, WORD_, HOME_TSS + tss.fs, 0, DATA3
        SOME ldt, WORD_, TASK16_TSS + tss16.ldt, 0, LOCAL_DATA, DATA
        SOME cs, WORD_, TASK16_TSS + tss16.cs, 0, CODE+3, DATA0
        SOME ss, WORD_, TASK16_TSS + tss16.ss, 0, STACK+3, CODE0
        SOME es, WORD_, TASK16_TSS + tss16.es, DATA1, GATE
        SOME flags, WORD_, TASK16_TSS + tss16.flags, 0xFEFF, 0
        SOME stack_limit, APPLY, stack_limit, 0xB006
        SOME code_limit, WORD_, LIMIT(CODE), done-1

        SWEEP from-16-bit-task, 0
        EACH cpl, APPLY, ring, 0, 3
        EACH task, APPLY, aim, TASK, TASK16
        EACH op, APPLY, way, jump, call32, by_int, by_gp
        FIX APPLY, in_16_bit_task, 0

        SWEEP and-back, 0
        FIX DWORD_, INNER_TOP, 0
        FIX DWORD_, INNER_TOP + 4, 0
        FIX DWORD_, INNER_TOP + 8, 0
        EACH task, APPLY, aim, TASK, TASK16
        EACH op, APPLY, way, jump, call32, by_int
        EACH then, WORD_, TASK_TSS + tss.eip, by_iret, jump_home, call_home
        EACH then16, WORD_, TASK16_TSS + tss16.ip, by_iret, jump_home
        EACH nested, FLIP, TASK_TSS + tss.eflags, 0, NT

        SWEEP side-effects, 0
        EACH task, APPLY, aim, TASK, TASK16
        FIX DWORD_, START, after_clts
        EACH paging, FLIP, START_CR0, 0, CR0_PG
        EACH cr3, DWORD_, TASK_TSS + tss.cr3, DIRECTORY, OTHER_DIRECTORY, OTHER_DIRECTORY+0x18
        EACH step, FLIP, TASK_TSS + tss.eflags, 0, TF

        SWEEP short-old-tss, 0
        FIX APPLY, aim, TASK
        FIX DWORD_, START, from_short
        EACH access, BYTE_, ACCESS(TASK16), 0x81, 0x89
        EACH limit, BYTE_, LIMIT(TASK16), 0x28, 0x29, 0x2A, 0x5C, 0x5E, 0x5F

        SWEEP v86-task, 0
        EACH cpl, APPLY, ring, 0, 3
        FIX APPLY, aim, TASK
        EACH op, APPLY, way, EVERY_WAY
        FIX APPLY, task_ring, V86
        EACH iopl, FLIP, TASK_TSS + tss.eflags, 0, IOPL(3)
        EACH ldt, WORD_, TASK_TSS + tss.ldt, 0, DATA
        EACH eip, WORD_, TASK_TSS + tss.eip + 2, 0, 1

        SWEEP out-of-v86, 0
        FIX APPLY, ring, V86
        EACH task, APPLY, aim, TASK, TASK16
        EACH op, APPLY, way, by_int, by_ud
        EACH iopl, FLIP, FLAGS, 0, IOPL(3)
        EACH then, WORD_, TASK_TSS + tss.eip, done, by_iret

        END_OF_SWEEPS
