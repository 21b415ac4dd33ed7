; Which services take a pending IRQ when their caller has IF = 0, and what a hook on INT 1Ch may change.
%include "probe.inc"

%macro try 2+                   ; name, and the arguments of `service`
        call await_timer
        mov  word [ticks], 0
        service %2
        pushf
        pop  ax
        show {%1, "-ticks"}, [ticks]
        show_bits {%1, "-if"}, ax, 0x200
%endmacro

main:   mov  dword [0x1C * 4], on_tick
        try  "print", 0x10, 0x0E41, 0
        try  "equipment", 0x11, 0
        try  "memory", 0x12, 0
        try  "floppy", 0x13, 0x0201, 0x5000, 1, 0
        try  "hard-disk", 0x13, 0x0201, 0x5000, 1, 0x80
        try  "extended-memory", 0x15, 0x8800
        try  "wait", 0x15, 0x8600, 0, 0, 100
        try  "key", 0x16, 0x0100
        try  "shifts", 0x16, 0x0200
        try  "enhanced-key", 0x16, 0x1100
        try  "enhanced-shifts", 0x16, 0x1200
        try  "time", 0x1A, 0x0200
        try  "date", 0x1A, 0x0400

        call await_timer
        mov  si, [0x46C]
        service 0x1A, 0x0000
        sub  dx, si
        show "count-includes-pending-tick", dx
        put  0x64, 0xD2
        put  0x60, 0x30
        mov  cx, 20000
        loop $
        service 0x16, 0x0100
        show "pending-key-is-seen-at-once", ax

        put  0x43, 0x34
        put  0x40, 0
        put  0x40, 0
        sti
        hlt
        mov  eax, 0x11112222
        hlt
        cli
        show "ds-after-hook", ds
        show "ax-after-hook", ax
        shr  eax, 16
        show "high-eax-after-hook", ax

        mov  word [ticks], 0
        service 0x15, 0x8600, 0, 0x0008, 0xC000
        show "ticks-in-573-ms", [ticks]
        put  0x21, 0xFF
        service 0x15, 0x8600, 0, 0x0002, 0
        show "ticks-after-masked-wait", [ticks]
        jmp  finish

; Has the timer request one interrupt, and waits for that to show in the master PIC.
await_timer:
        put  0x43, 0x10
        put  0x40, 10
.again: put  0x20, 0x0A
        in   al, 0x20
        test al, 1
        jz   .again
        ret

on_tick:
        inc  word [cs:ticks]
        mov  eax, 0x55556666
        mov  ds, ax
        iret

ticks:  dw   0
