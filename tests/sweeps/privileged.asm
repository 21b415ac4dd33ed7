; Privileged instructions, control registers, IOPL, the I/O bitmap, SYSENTER and alignment checks.
%include "harness.inc"

; Each of these reads the same in 16- and 32-bit code, for EBX and BX both point at BUFFER.
%macro CASE 2+
%1:     %2
        int3
%endmacro
%macro ON_MEMORY 3
%1:     mov edi, ebx
        db 0x0F, %2, (%3) << 3 | 7      ; [edi] in 32-bit code, [bx] in 16-bit code
        int3
%endmacro

        CASE by_hlt, hlt
        CASE by_clts, clts
        CASE by_invd, invd
        CASE by_wbinvd, wbinvd
        CASE from_cr0, mov eax, cr0
        CASE from_cr2, mov eax, cr2
        CASE from_cr3, mov eax, cr3
        CASE from_cr4, mov eax, cr4
        CASE from_cr1, db 0x0F, 0x20, 0xC8
        CASE to_cr0, mov cr0, eax
        CASE to_cr2, mov cr2, eax
        CASE to_cr3, mov cr3, eax
        CASE to_cr4, mov cr4, eax
        CASE to_cr5, db 0x0F, 0x22, 0xE8
        CASE from_dr7, mov eax, dr7
        CASE to_dr0, mov dr0, eax
        CASE by_lmsw, lmsw ax
        CASE by_smsw, smsw eax
        CASE smsw16, smsw ax
        CASE by_sldt, sldt eax
        CASE sldt16, sldt ax
        CASE by_str, str eax
        CASE by_rdmsr, rdmsr
        CASE by_wrmsr, wrmsr
        CASE by_rsm, rsm
        CASE by_cli, cli
        CASE by_sti, sti
        CASE by_pushf, pushfd
        CASE lgdt_register, db 0x0F, 0x01, 0xD0
        CASE invlpg_register, db 0x0F, 0x01, 0xFB
        ON_MEMORY by_sgdt, 1, 0
        ON_MEMORY by_sidt, 1, 1
        ON_MEMORY smsw_memory, 1, 4
        ON_MEMORY by_invlpg, 1, 7
        ON_MEMORY sldt_memory, 0, 0
        ON_MEMORY str_memory, 0, 1
        CASE by_lgdt, lgdt [GDTR]
        CASE by_lidt, lidt [IDTR]
        CASE sgdt16, o16 sgdt [BUFFER]
by_rdtsc: rdtsc
        jmp short forget
by_rdpmc: rdpmc
forget: xor eax, eax                    ; the counts differ, so EAX and EDX are cleared in both sizes
        xor ax, ax
        xor edx, edx
        xor dx, dx
        int3
; Loads IDTR with a base whose top byte is set, stores it, and puts the real one back.
%macro HIGH_BASE 2
%1:     mov dword [BUFFER], 0x56781234
        mov word [BUFFER + 4], 0xFE9A
        %2 lidt [BUFFER]
        o16 sidt [BUFFER + 8]
        sidt [BUFFER + 16]
        lidt [IDTR]
        int3
%endmacro
        HIGH_BASE lidt16, o16
        HIGH_BASE lidt32, o32

by_popfd: push eax
        popfd
        int3
by_popfw: push ax
        popfw
        int3

        CASE in8, in al, dx
        CASE in16, in ax, dx
        CASE in32, in eax, dx
        CASE out8, out dx, al
        CASE out32, out dx, eax
        CASE in_immediate, in al, 0xE7
by_ins: push ds
        pop es
        mov edi, ebx
        insw
        int3
by_outs: mov esi, ebx
        outsb
        int3
empty_rep: rep outsb
        int3

; EAX is SYSENTER_CS. Goes down to ring 3, unless it is to stay, and runs what is at EBX.
fast_call:
        mov ecx, 0x174
        wrmsr
        inc ecx
        mov eax, INNER_TOP
        wrmsr
        inc ecx
        mov eax, arrived
        wrmsr
        mov ecx, TOP - 0x20
        mov edx, arrived
        jmp [POINTER]
stay:   jmp ebx
in_ring_3:
        push dword DATA3
        push dword TOP
        push dword IF | 2
        push dword CODE3
        push ebx
        iretd
in_v86: times 4 push dword 0x1234
        push dword WORLD >> 4
        push dword TOP - WORLD
        push dword VM | IF | 2
        push dword 0
        push ebx
        iretd
by_sysenter: sysenter
by_sysexit: sysexit
arrived: int3

        CASE read16, mov ax, [ebx]
        CASE read32, mov eax, [ebx]
        CASE write32, mov [ebx], eax
        CASE update16, inc word [ebx]
        CASE read8, mov al, [ebx]
        CASE far_pointer, lfs eax, [ebx]
        CASE store_table, sgdt [ebx]
        CASE exchange8, cmpxchg8b [ebx]
        CASE bounds, bound eax, [ebx]
string: mov esi, ebx
        lodsd
        int3
push32: mov esp, ebx
        push eax
        int3

; APPLY: fills BUFFER with zeros.
zeros:  mov edi, BUFFER
        mov ecx, 8
        rep stosd
        ret

        SWEEP ring-0-only, 0
        EACH cpl, APPLY, ring, 0, 1, 2, 3, V86
        FIX DWORD_, IN_EBX, BUFFER
        FIX DWORD_, IN_ECX, 0x175
        FIX DWORD_, IN_EAX, 0x12345000
        EACH op, DWORD_, START, by_clts, by_invd, by_wbinvd, from_cr0, from_cr1, from_cr2, from_cr3, from_cr4, to_cr2, to_cr3, to_cr5, from_dr7, to_dr0, by_lmsw, by_smsw, smsw16, by_sldt, sldt16, by_str, by_wrmsr, by_rdmsr, by_rsm, lgdt_register, invlpg_register, by_sgdt, by_sidt, smsw_memory, by_invlpg, sldt_memory, str_memory

        SWEEP halt-and-tables, 0
        EACH cpl, APPLY, ring, 1, 2, 3, V86
        EACH iopl, FLIP, FLAGS, 0, IOPL(3)
        EACH op, DWORD_, START, by_hlt, by_lgdt, by_lidt, to_cr0, to_cr4

        SWEEP table-bases, 0
        EACH op, DWORD_, START, lidt16, lidt32, sgdt16, by_lgdt

        SWEEP cr0, 0
        FIX DWORD_, START, to_cr0
        EACH low, DWORD_, IN_EAX, 0x01, 0x3F, 0xFFC1, 0x1FFF0001
        SPAN high, FLIP, IN_EAX, 0, 0x100000000, 0x20000000

        SWEEP paging-without-pe, 0
        FIX DWORD_, START, to_cr0
        EACH value, DWORD_, IN_EAX, CR0_PG, 0xE0000010

        SWEEP machine-status, 0
        FIX DWORD_, START, by_lmsw
        EACH value, DWORD_, IN_EAX, 0, 2, 4, 8, 0xFFFF, 0xFFF0

        SWEEP cr4, 0
        FIX DWORD_, START, to_cr4
        EACH value, DWORD_, IN_EAX, 1, 2, 4, 8, 0x10, 0x20, 0x40, 0x80, 0x100, 0x200, 0x400, 0x2000, 0x80000000

        SWEEP counters, 0
        EACH cpl, APPLY, ring, 0, 1, 3, V86
        EACH op, DWORD_, START, by_rdtsc, by_rdpmc
        EACH cr4, DWORD_, START_CR4, 0, 4, 0x100
        EACH counter, DWORD_, IN_ECX, 0, 1, 2, 0x80000000

        SWEEP interrupt-flag, 0
        EACH cpl, APPLY, ring, 0, 1, 2, 3
        SPAN iopl, FLIP, FLAGS, 0, IOPL(4), IOPL(1)
        EACH op, DWORD_, START, by_cli, by_sti, by_pushf
        EACH flags, FLIP, FLAGS, 0, IF|VIF, VIP|RF, VIF|VIP
        EACH cr4, DWORD_, START_CR4, 0, PVI, VME

        SWEEP popf, 0
        EACH cpl, APPLY, ring, 0, 1, 3
        EACH iopl, FLIP, FLAGS, 0, IOPL(1), IOPL(3)
        EACH op, DWORD_, START, by_popfd, by_popfw
        EACH flags, FLIP, FLAGS, 0, IF|VIF|AC|NT, VIP
        EACH image, DWORD_, IN_EAX, 0, IF, IOPL(2), 0xFFFFFEFF, TF
        EACH cr4, DWORD_, START_CR4, 0, PVI

        ; Ports E0h to E7h have no device, on either machine.
        SWEEP ports, 2000
        EACH cpl, APPLY, ring, 0, 1, 3, 3, V86
        EACH iopl, FLIP, FLAGS, 0, 0, IOPL(1), IOPL(3)
        FIX DWORD_, IN_EBX, BUFFER
        EACH op, DWORD_, START, in8, in16, in32, out8, out32, in_immediate, by_ins, by_outs, empty_rep
        EACH port, DWORD_, IN_EDX, 0xE0, 0xE1, 0xE4, 0x107, 0x106, 0x105
        EACH bits, WORD_, IO_MAP + 0xE0 / 8, 0, 0, 1, 2, 8, 0x80, 0xFF00
        EACH far_bits, WORD_, IO_MAP + 0x100 / 8, 0, 0, 0x80, 0x100, 0x400
        SOME limit, BYTE_, LIMIT(HOME), 0x67, 0xA4, 0xA5, 0xA8, 0xA9
        SOME map, WORD_, HOME_TSS + tss.map, 0, 0x68, 0xC0, 0xFFFF
        SOME absent, APPLY, absent, BUFFER

        SWEEP ports-in-16-bit-task, 0
        EACH cpl, APPLY, ring, 0, 3
        EACH iopl, FLIP, FLAGS, 0, IOPL(3)
        FIX DWORD_, START, in_immediate
        FIX APPLY, in_16_bit_task, 0
        EACH limit, BYTE_, LIMIT(HOME16), 0x2B, 0xFF

        SWEEP fast-system-calls, 0
        FIX DWORD_, START, fast_call
        EACH selector, DWORD_, IN_EAX, 0, 3, CODE0, CODE0+3, 0x1234, 0xFFF0
        EACH from, DWORD_, POINTER, stay, in_ring_3, in_v86
        EACH op, DWORD_, IN_EBX, by_sysenter, by_sysexit

        SWEEP alignment, 0
        EACH cpl, APPLY, ring, 2, 3
        FIX APPLY, zeros, 0
        FIX FLIP, FLAGS, AC
        FIX FLIP, START_CR0, CR0_AM
        EACH op, DWORD_, START, read8, read16, read32, write32, update16, far_pointer, store_table, exchange8, bounds, string, push32
        EACH address, DWORD_, IN_EBX, BUFFER+8, BUFFER+9, BUFFER+10, BUFFER+12

        SWEEP alignment-switches, 0
        FIX APPLY, ring, 3
        FIX DWORD_, START, read32
        EACH ac, FLIP, FLAGS, 0, AC
        EACH am, FLIP, START_CR0, 0, CR0_AM
        EACH address, DWORD_, IN_EBX, BUFFER+1, BUFFER+15, 0xFFFFFFFF
        EACH absent, APPLY, absent, LDT, BUFFER, BUFFER+16

        END_OF_SWEEPS
