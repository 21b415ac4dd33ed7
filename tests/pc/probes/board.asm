; Asks the devices and the BIOS questions whose answers do not depend on timing, and writes a line
; for each to port E9h. board.expected is what Bochs writes: see record.ts.
        org 0x7C00

%macro show 2                   ; name, 16-bit value
        push word %2
        call put_line
        db %1, "=", 0
%endmacro
%macro put 2                    ; port, byte
        mov dx, %1
        mov al, %2
        out dx, al
%endmacro
%macro ask 2                    ; name, port
        mov dx, %2
        in al, dx
        mov ah, 0
        show %1, ax
%endmacro
%macro cmos 2                   ; register, byte
        put 0x70, %1
        put 0x71, %2
%endmacro
%macro ask_cmos 2
        put 0x70, %2
        ask %1, 0x71
%endmacro
%macro show_carry 1
        pusha
        sbb ax, ax
        show %1, ax
        popa
%endmacro

        mov [at_boot], ax
        mov [at_boot + 2], dx
        pushf
        pop word [at_boot + 4]
        mov sp, 0x7000
        mov ax, 0x0208
        mov bx, 0x7E00
        mov cx, 2
        mov dh, 0
        int 0x13
        jmp main
at_boot: dw 0, 0, 0

put_line:
        pushf
        pusha
        mov bp, sp
        mov si, [bp + 18]
.name:  cs lodsb
        test al, al
        jz .value
        out 0xE9, al
        jmp .name
.value: mov [bp + 18], si
        mov cx, 4
.digit: rol word [bp + 20], 4
        mov al, [bp + 20]
        and al, 15
        cmp al, 10
        sbb al, 0x69
        das
        out 0xE9, al
        loop .digit
        mov al, 10
        out 0xE9, al
        popa
        popf
        ret 2

; Waits for the timer's request to show in the master PIC.
await_timer:
        put 0x20, 0x0A
.again: in al, 0x20
        test al, 1
        jz .again
        ret

await_output:
        in al, 0x64
        test al, 1
        jz await_output
        ret

on_rtc: pusha
        put 0x20, 0x0B
        ask "rtc-master-isr", 0x20
        put 0xA0, 0x0B
        ask "rtc-slave-isr", 0xA0
        put 0x70, 0x0C
        in al, 0x71
        and ax, 0xC0
        show "rtc-flags", ax
        cmos 0x0B, 0x02
        put 0xA0, 0x20
        put 0x20, 0x20
        popa
        iret

        times 510 - ($ - $$) db 0
        dw 0xAA55

main:   show "read-result", ax
        show "boot-ax", [at_boot]
        show "boot-dx", [at_boot + 2]
        and word [at_boot + 4], 0x200
        show "boot-if", [at_boot + 4]
        in al, 0x92
        and ax, 2
        show "boot-a20", ax
        ask "master-mask", 0x21
        ask "slave-mask", 0xA1
        ask "debug-port", 0xE9
        ask "empty-port", 0x123

        mov ah, 8
        xor dx, dx
        int 0x13
        show "floppy-cx", cx
        show "floppy-dx", dx
        push ds
        pop es
        mov ax, 0x0201
        mov bx, 0x5000
        mov cx, 1
        mov dx, 1
        int 0x13
        show_carry "second-floppy-fails"
        mov ax, 0x0200
        mov cx, 1
        xor dx, dx
        int 0x13
        show "no-sectors", ax
        int 0x12
        show "base-kb", ax
        mov ah, 0x88
        int 0x15
        show "extended-kb", ax
        mov ax, 0xE801
        int 0x15
        show "e801-ax", ax
        show "e801-bx", bx
        mov ax, 0x2400
        int 0x15
        mov ax, 0x2402
        int 0x15
        show "a20-after-close", ax
        put 0x64, 0xD1
        put 0x60, 0xDF
        in al, 0x92
        and ax, 2
        show "a20-after-8042", ax
        put 0x64, 0xD0
        call await_output
        in al, 0x60
        and ax, 3
        show "output-port", ax
        put 0x60, 0xEE
        call await_output
        ask "echo", 0x60

        mov ax, 3
        int 0x10
        mov ah, 0x0F
        int 0x10
        show "video-mode", ax
        mov ah, 2
        mov bh, 0
        mov dx, 0x184F
        int 0x10
        mov ax, 0x0E41
        int 0x10
        mov ah, 3
        int 0x10
        show "cursor-after-wrap", dx
        show "cursor-shape", cx
        put 0x3D4, 0x0E
        ask "crtc-cursor-high", 0x3D5
        put 0x3D4, 0x0F
        ask "crtc-cursor-low", 0x3D5
        push 0xB800
        pop fs
        show "scrolled-cell", [fs:24 * 160 - 2]
        mov ax, 0x0702
        mov bh, 0x1E
        mov cx, 0x1640
        mov dx, 0x184F
        int 0x10
        show "blanked-cell", [fs:24 * 160 - 2]
        mov ax, 0x0958
        mov bx, 0x004F
        mov cx, 2
        int 0x10
        show "repeated-cell", [fs:24 * 160 + 2]

        cli
        ask_cmos "cmos-a", 0x0B
        ask_cmos "cmos-base-high", 0x16
        ask_cmos "cmos-extended-high", 0x31
        cmos 0x0B, 0x82
        cmos 0x04, 0x17
        cmos 0x02, 0x45
        cmos 0x0B, 0x02
        ask_cmos "hour", 0x04
        cmos 0x0B, 0x04
        ask_cmos "minute-binary", 0x02
        cmos 0x0B, 0x02

        put 0x61, 0
        put 0x43, 0xB0
        put 0x43, 0xE8
        ask "pit-status-unloaded", 0x42
        put 0x42, 0x34
        put 0x42, 0x12
        mov cx, 1000
        loop $
        put 0x43, 0x80
        ask "gated-count-low", 0x42
        ask "gated-count-high", 0x42
        put 0x61, 1
.count: in al, 0x61
        test al, 0x20
        jz .count
        put 0x43, 0xE8
        ask "pit-status-done", 0x42
        put 0x61, 0

        put 0x20, 0x11
        put 0x21, 0x47
        put 0x21, 4
        put 0x21, 1
        ask "mask-after-init", 0x21
        put 0x21, 0xFE
        call await_timer
        mov dword [0x40 * 4], on_timer
        sti
        jmp $
on_timer:
        put 0x20, 0x0B
        ask "isr-in-handler", 0x20
        put 0x20, 0x61
        ask "isr-after-other-eoi", 0x20
        put 0x20, 0x60
        ask "isr-after-own-eoi", 0x20

        mov dword [0x70 * 4], on_rtc
        put 0x21, 0xFB
        put 0xA1, 0xFE
        cmos 0x0B, 0x42
        sti
        hlt
        cli

        mov dword [0x467], resumed
        cmos 0x0F, 0x0A
        put 0x64, 0xFE
        jmp $
resumed:
        xor ax, ax
        mov ds, ax
        mov ss, ax
        mov sp, 0x7000
        ask_cmos "shutdown-code", 0x0F
        ask "mask-after-reset", 0x21

        mov si, farewell
        mov cx, 8
        mov dx, 0x8900
        rep outsb
        hlt
farewell: db "Shutdown"
