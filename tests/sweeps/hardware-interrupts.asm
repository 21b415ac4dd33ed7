; A timer interrupt that is already waiting: when it gets in, and the ways in which it can fail to.
%include "harness.inc"

nothing: nop
        DONE
by_sti: sti
        nop
        nop
        DONE
sti_sti: sti
        sti
        nop
        DONE
sti_cli: sti
        cli
        DONE
sti_hlt: sti
        hlt
        DONE
sti_ss: sti
        push ss
        pop ss
        nop
        DONE
sti_pop_ss: push ss
        sti
        pop ss
        nop
        nop
        DONE
sti_int: sti
        DONE
by_popf: pushf
        pushf
        pop eax
        or ah, IF >> 8
        push eax
        popf
        nop
        DONE
by_iret: push dword IF
        push cs
        push dword nothing
        iretd
by_task: jmp TASK:0

; APPLY: gives IRQ 0 the vector under test, and waits until the timer has raised it.
waiting_irq:
        mov esi, .writes
.next:  movzx edx, byte [esi]
        mov al, [esi + 1]
        out dx, al
        add esi, 2
        cmp esi, .end
        jb .next
.wait:  in al, 0x20
        test al, 1
        jz .wait
        ret
.writes: db 0x43, 0x30                                          ; one shot, held
        db 0x20, 0x11, 0x21, VECTOR, 0x21, 4, 0x21, 1, 0x21, 0xFE
        db 0x40, 4, 0x40, 0
.end:

        SWEEP shadows, 0
        FIX APPLY, waiting_irq, 0
        EACH op, DWORD_, START, nothing, by_sti, sti_sti, sti_cli, sti_ss, sti_pop_ss, sti_int, by_popf, by_iret, by_task
        EACH cpl, APPLY, ring, 0, 3
        EACH flags, FLIP, FLAGS, 0, IOPL(3), IF, IOPL(3)|TF
        FIX FLIP, TASK_TSS + tss.eflags, IF

        SWEEP halt, 0
        FIX APPLY, waiting_irq, 0
        FIX DWORD_, START, sti_hlt

        SWEEP gates, 0
        FIX APPLY, waiting_irq, 0
        FIX DWORD_, START, nothing
        FIX FLIP, FLAGS, IF
        EACH cpl, APPLY, ring, 0, 3, V86
        EACH gate, BYTE_, IDT_ACCESS(VECTOR), 0x8E, 0x8F, 0x86, 0x0E, 0x8C, 0x85
        EACH target, WORD_, IDT_SELECTOR(VECTOR), CODE, 0, CODE1, CODE3, PAST_GDT, TASK
        EACH ss1, WORD_, HOME_TSS + tss.ss1, DATA1, 0
        EACH new_ds, WORD_, TASK_TSS + tss.ds, DATA0, GATE

        SWEEP virtual-flag, 0
        FIX BYTE_, REDIRECTION_MAP + 3, 0x80      ; DONE is not redirected
        FIX APPLY, waiting_irq, 0
        EACH op, DWORD_, START, nothing, by_sti
        EACH cpl, APPLY, ring, 3, V86
        EACH flags, FLIP, FLAGS, 0, IF, VIF, IF|VIF|VIP
        EACH cr4, DWORD_, START_CR4, 0, VME|PVI

        END_OF_SWEEPS
