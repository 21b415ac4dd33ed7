; Virtual-8086 mode: in, out, the sensitive instructions, and VME.
%include "harness.inc"

        bits 16
; INT3 ends these cases, since it does not depend on IOPL.
by_cli: cli
        int3
by_sti: sti
        int3
by_pushf: pushf
        int3
by_pushfd: pushfd
        int3
by_popf: push ax
        popf
        int3
by_popfd: push eax
        popfd
        int3
by_iret: push ax
        push cs
        push stop
        iret
by_iretd: push eax
        push dword 0
        push dword stop
        iretd
by_int: int VECTOR
stop:   int3
by_into: into
        int3
by_int1: int1
by_int_3: db 0xCD, 3
by_ud:  ud2
by_hlt: hlt
by_lock: lock inc byte [BUFFER - WORLD]
        int3
far_call: call 0x0100:stop - 0x1000
far_return: push word 0x0100
        push stop - 0x1000
        retf 4
long_jump: jmp dword 0:0x10000
long_return: push dword 0
        push dword 0x10000
        o32 retf
load_segment: mov es, ax
        mov [es:0xDFF0], ax
        int3
past_64k: mov ax, [0xFFFF]
long_offset: mov al, [dword 0x10000]
stack_wrap: mov sp, 1
        push ax
write_code: mov [cs:0x1200], al
        int3
        bits 32

; Builds the frame from the registers, and returns through it.
go_in:  push dword 0x55554444
        push dword 0x55553333
        push dword 0x55552222
        push dword 0x55551111
        push dword 0x55550000 + (WORLD >> 4)
        push edx
        push eax
        push dword 0x55550000
        push ebx
        iretd
; A monitor that skips a one-byte instruction.
skip:   add esp, 4
        inc dword [esp]
        iretd

        SWEEP sensitive, 0
        FIX APPLY, ring, V86
        EACH op, DWORD_, START, by_cli, by_sti, by_pushf, by_pushfd, by_int, by_into, by_int1, by_int_3, by_lock
        EACH iopl, FLIP, FLAGS, 0, IOPL(2), IOPL(3)
        EACH flags, FLIP, FLAGS, 0, IF|OF, VIF, VIP, VIF|VIP, VIF|IF|NT|AC
        EACH cr4, DWORD_, START_CR4, 0, VME, PVI
        FIX WORD_, VECTOR * 4, stop

        SWEEP flag-images, 0
        FIX APPLY, ring, V86
        EACH op, DWORD_, START, by_popf, by_popfd, by_iret, by_iretd
        EACH image, DWORD_, IN_EAX, 0, IF, TF, 0xFFFFFEFF, IOPL(3)|NT
        EACH iopl, FLIP, FLAGS, 0, IOPL(3)
        EACH flags, FLIP, FLAGS, 0, IF|VIF|AC, VIP, NT
        EACH cr4, DWORD_, START_CR4, 0, VME

        SWEEP redirection, 800
        FIX APPLY, ring, V86
        FIX DWORD_, START, by_int
        FIX WORD_, VECTOR * 4, stop
        EACH cr4, DWORD_, START_CR4, 0, VME, VME, VME
        EACH iopl, FLIP, FLAGS, 0, IOPL(3)
        EACH flags, FLIP, FLAGS, 0, IF, VIF, IF|VIF|NT|AC, VIP
        EACH bits, BYTE_, REDIRECTION_MAP + VECTOR / 8, 0, 1, 0xFE
        SOME map, WORD_, HOME_TSS + tss.map, 0, 0x1B, 0x1C, 0x68, 0xDB, 0xDC, 0xFFFF
        SOME limit, BYTE_, LIMIT(HOME), 0x67, 0x6B, 0x6C
        SOME gate, BYTE_, IDT_ACCESS(VECTOR), 0x8E, 0x6E
        SOME sp, WORD_, IN_ESP, 1, 3
        SOME absent, APPLY, absent, TOP, GDT+CODE

        SWEEP leaving, 1000
        FIX APPLY, ring, V86
        FIX FLIP, FLAGS, IOPL(3) | IF
        FIX DWORD_, START, by_int
        EACH gate, BYTE_, IDT_ACCESS(VECTOR), 0xEE, 0xEF, 0xE6, 0xE7
        EACH code, BYTE_, ACCESS(CODE), 0x9A, 0x9A, 0x9A, 0xBA, 0xFA, 0x9E, 0xFE, 0x1A, 0x3A, 0x1E
        SOME gate, BYTE_, IDT_ACCESS(VECTOR), 0xCE, 0x6E
        SOME code_limit, WORD_, LIMIT(CODE), done-1
        SOME ss1, WORD_, HOME_TSS + tss.ss1, 0
        SOME ss0, WORD_, HOME_TSS + tss.ss0, SMALL0, 0
        SOME esp, DWORD_, IN_ESP, 0x12349008

        SWEEP entering, 0
        FIX DWORD_, START, go_in
        EACH flags, DWORD_, IN_EAX, VM, VM|IOPL(3)|IF, VM|VIF|AC|NT|RF, VM|TF, 0xFFFFFEFF
        EACH eip, DWORD_, IN_EBX, stop, by_pushf, by_hlt, stop+0x10000
        EACH esp, DWORD_, IN_EDX, TOP-WORLD, 0x12340000+TOP-WORLD
        EACH cr4, DWORD_, START_CR4, 0, VME

        SWEEP addressing, 0
        FIX APPLY, ring, V86
        FIX WORD_, IN_EAX, WORLD >> 4
        EACH op, DWORD_, START, far_call, far_return, long_jump, long_return, load_segment, past_64k, long_offset, stack_wrap, write_code, by_ud
        EACH supervisor, APPLY, supervisor, LDT, TOP, BUFFER

        SWEEP monitor, 0
        FIX APPLY, ring, V86
        FIX WORD_, IDT_OFFSET(13), skip
        EACH op, DWORD_, START, by_cli, by_sti, by_pushf

        END_OF_SWEEPS
