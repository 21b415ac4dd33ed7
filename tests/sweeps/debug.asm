; Debug registers, breakpoints and single step.
%include "harness.inc"

%assign n 0
%rep 8
move_%[n]: mov dr%[n], eax
        mov ebx, dr%[n]
        DONE
read_%[n]: mov ebx, dr%[n]
        DONE
%assign n n + 1
%endrep

read8:  mov al, [ebx]
        DONE
read32: mov eax, [ebx]
        DONE
write16: mov [ebx], ax
        DONE
update: add [ebx], eax
        DONE
copy:   push ds
        pop es
        mov esi, ebx
        lea edi, [ebx + 8]
        mov ecx, 4
        rep movsb
        DONE
shadowed: mov word [ebx + 0x100], ss
        mov ss, [ebx + 0x100]
        mov eax, [ebx]
        nop
        DONE

port8:  in al, dx
        DONE
port32: out dx, eax
        DONE

two_nops: nop
second: nop
        DONE
prefixed: o16 nop
        DONE
load_ss: mov ss, [BUFFER]
        nop
        nop
        DONE
load_ss_twice: mov ss, [BUFFER]
        mov ss, [BUFFER]
        nop
        DONE
pop_ss: pop ss
        nop
        DONE
by_lss: lss esp, [POINTER]
        nop
        DONE
by_sti: sti
        nop
        DONE
by_int: int VECTOR
by_int3: int3
by_into: into
        DONE
faulting: ud2
by_rep: mov esi, BUFFER
        rep lodsb
        DONE
set_tf: push dword TF | 2
        popfd
        nop
        nop
        DONE
clear_tf: popfd
        nop
        DONE
far_call: call CODE0:two_nops
to_task: jmp TASK:0
through_gate: call GATE:0

arm_next: mov dr7, eax
        nop
        DONE
by_hlt: hlt
        DONE
watched_fault: mov esi, BUFFER
        mov edi, BUFFER
        movsb
by_iretd: push eax
        push cs
        push dword two_nops
        iretd

; Handlers for #DB. The first counts in EDX and goes on; the second also sets RF.
resume: or dword [esp + 8], RF
count:  inc edx
        cmp edx, 6
        je done
        iretd

; Bochs does not set RF when a trap interrupts a REP, as the manual says that a processor does.
without_rf:
        and dword [esp + 8], ~RF
        jmp handler_1

; APPLY: what the cases above expect to find.
operands:
        mov ax, [HOME_TSS + tss.ss]
        mov [BUFFER], ax
        mov [POINTER + 4], ax
        mov dword [POINTER], TOP
        movzx eax, ax
        mov [TOP], eax
        ret

; APPLY: starts at EAX, with DR1 on it.
break_at:
        mov [START], eax
        mov [DEBUG_ADDRESS + 4], eax
        ret

; APPLY: moves DR1 on by EAX.
further:
        add [DEBUG_ADDRESS + 4], eax
        ret

        SWEEP registers, 0
        EACH op, DWORD_, START, move_0, move_3, move_4, move_6, read_4, read_5, read_6, read_7
        EACH value, DWORD_, IN_EAX, 0, 0xFFFFFFFF, 0x12345678
        EACH cr4, DWORD_, START_CR4, 0, 8
        EACH cpl, APPLY, ring, 0, 1, 3, V86

        SWEEP control, 0
        EACH op, DWORD_, START, move_5, move_7
        EACH value, DWORD_, IN_EAX, 0, 0xFFFFDFFF, 0x55550200, 0x2000
        EACH cr4, DWORD_, START_CR4, 0, 8

        SWEEP general-detect, 0
        FIX DWORD_, START_DR7, 0x2400
        EACH op, DWORD_, START, move_0, move_7, read_6, read_4
        EACH cr4, DWORD_, START_CR4, 0, 8
        EACH cpl, APPLY, ring, 0, 3, V86
        EACH step, FLIP, FLAGS, 0, TF

        SWEEP data, 2500
        EACH cpl, APPLY, ring, 0, 3
        EACH op, DWORD_, START, read8, read32, write16, update, shadowed
        SPAN address, DWORD_, IN_EBX, BUFFER, BUFFER + 12, 1
        EACH dr0, DWORD_, DEBUG_ADDRESS, BUFFER+4, BUFFER+5, BUFFER+7, BUFFER+10
        EACH dr3, DWORD_, DEBUG_ADDRESS + 12, BUFFER+4, BUFFER+8
        EACH watch0, FLIP, START_DR7, 0x10000, 0x30000, 0x50000, 0x70000, 0xD0000, 0xF0000, 0x20000, 0
        EACH watch3, FLIP, START_DR7, 0x10000000, 0xF0000000
        EACH enabled, FLIP, START_DR7, 0, 0x02, 0x02, 0x80, 0x82, 0x01
        SOME step, FLIP, FLAGS, RF
        SOME dr6, DWORD_, START_DR6, 0x6002, 0xF

        SWEEP data-in-rep, 0
        FIX WORD_, IDT_OFFSET(1), without_rf
        FIX DWORD_, START, copy
        FIX DWORD_, IN_EBX, BUFFER
        SPAN dr0, DWORD_, DEBUG_ADDRESS, BUFFER, BUFFER + 13, 1
        EACH watch, FLIP, START_DR7, 0x10002, 0x30002, 0x70002

        SWEEP system-accesses, 0
        EACH op, DWORD_, START, load_ss, pop_ss, far_call, to_task, through_gate
        FIX APPLY, operands, 0
        EACH dr2, DWORD_, DEBUG_ADDRESS + 8, BUFFER, TOP, TOP-4, GDT+CODE+4, GDT+GATE, TASK_TSS+tss.eip
        EACH watch, FLIP, START_DR7, 0x0D000020, 0x0F000020

        SWEEP ports, 0
        EACH op, DWORD_, START, port8, port32
        EACH port, DWORD_, IN_EDX, 0xE0, 0xE2, 0xE4
        FIX DWORD_, DEBUG_ADDRESS, 0xE2
        EACH watch, FLIP, START_DR7, 0x20002, 0xE0002, 0x30002
        EACH cr4, DWORD_, START_CR4, 0, 8

        SWEEP code, 0
        EACH op, APPLY, break_at, two_nops, prefixed, faulting, by_int3, by_sti
        EACH offset, APPLY, further, 0, 1
        EACH enabled, FLIP, START_DR7, 0, 0x08, 0x04
        EACH flags, FLIP, FLAGS, 0, RF, TF
        EACH handler, WORD_, IDT_OFFSET(1), handler_1, count, resume

        SWEEP code-after-ss, 0
        FIX APPLY, operands, 0
        EACH op, APPLY, break_at, load_ss, load_ss_twice
        EACH offset, APPLY, further, 0, 6, 7, 12
        FIX FLIP, START_DR7, 0x08

        SWEEP code-on-rep, 0
        FIX APPLY, break_at, by_rep
        FIX APPLY, further, 5
        FIX FLIP, START_DR7, 0x08
        FIX DWORD_, IN_ECX, 3
        EACH handler, WORD_, IDT_OFFSET(1), handler_1, resume

        SWEEP code-elsewhere, 0
        EACH op, DWORD_, START, far_call, to_task, through_gate, by_int, by_iretd, faulting
        EACH dr0, DWORD_, DEBUG_ADDRESS, done, two_nops, second, second+1
        EACH watch, FLIP, START_DR7, 0x02, 0x01, 0xC0002
        EACH image, DWORD_, IN_EAX, 0, RF, RF|TF
        EACH task_flags, FLIP, TASK_TSS + tss.eflags, 0, RF
        EACH trap, WORD_, TASK_TSS + tss.trap, 0, 1

        SWEEP newly-armed, 0
        FIX APPLY, break_at, arm_next
        EACH offset, APPLY, further, 0, 3, 4
        FIX DWORD_, IN_EAX, 8

        SWEEP watch-then-fault, 0
        FIX DWORD_, START, watched_fault
        FIX DWORD_, DEBUG_ADDRESS, BUFFER
        FIX FLIP, START_DR7, 0x30002
        EACH es, WORD_, HOME_TSS + tss.es, 0, DATA0
        EACH step, FLIP, FLAGS, 0, TF

        SWEEP v86, 0
        FIX BYTE_, REDIRECTION_MAP + 3, 0x80      ; DONE is not redirected
        FIX APPLY, ring, V86
        EACH op, APPLY, break_at, two_nops, by_int, by_sti, by_hlt, by_int3
        EACH enabled, FLIP, START_DR7, 0, 0x08
        EACH flags, FLIP, FLAGS, 0, TF, TF|IOPL(3)
        EACH cr4, DWORD_, START_CR4, 0, VME

        SWEEP broken-handler, 0
        EACH op, APPLY, break_at, two_nops
        EACH enabled, FLIP, START_DR7, 0, 0x08
        EACH step, FLIP, FLAGS, 0, TF
        EACH gate, BYTE_, IDT_ACCESS(1), 0x6E, 0x80, 0x86
        EACH cpl, APPLY, ring, 0, 3

        SWEEP single-step, 0
        EACH cpl, APPLY, ring, 0, 3
        FIX APPLY, operands, 0
        EACH op, DWORD_, START, two_nops, load_ss, load_ss_twice, pop_ss, by_lss, by_sti, by_int, by_int3, by_into, faulting, by_rep, set_tf, clear_tf, far_call, to_task, through_gate
        EACH step, FLIP, FLAGS, 0, TF, TF|OF|IOPL(3)
        EACH count, DWORD_, IN_ECX, 0, 3
        EACH handler, WORD_, IDT_OFFSET(1), handler_1, count

        END_OF_SWEEPS
