; The latches of the 8254 and the loading of its counts, on counter 2, and the clock's calendar.
%include "probe.inc"

%macro count 1
        put  0x42, (%1) & 0xFF
        put  0x42, (%1) >> 8
%endmacro
%macro program 2                ; control word, count
        put  0x43, %1
        count %2
        call short_pause
%endmacro
%macro ask 1
        in   al, 0x42
        show_byte %1, ax
%endmacro
%macro ask_status 1
        put  0x43, 0xE8
        ask  %1
%endmacro
%macro trigger 0
        put  0x61, 0
        put  0x61, 1
        call short_pause
%endmacro
%macro cmos 2
        put  0x70, %1
        put  0x71, %2
%endmacro

main:   put  0x61, 0
        program 0xB0, 0x4321
        put  0x43, 0xE8
        put  0x43, 0xE8
        ask  "status"
        ask  "low-after-two-status-latches"
        ask  "high-after-two-status-latches"
        put  0x43, 0xE8
        put  0x43, 0x80
        put  0x61, 1
        call long_pause
        put  0x43, 0xC8
        ask  "status-before-count"
        ask  "count-behind-status-low"
        ask  "count-behind-status-high"

        program 0xB0, 200
        put  0x42, 200
        call long_pause
        ask_status "mode-0-half-written"
        put  0x42, 0
        call long_pause
        ask_status "mode-0-done"
        put  0x42, 200
        call short_pause
        ask_status "mode-0-first-byte-after-done"
        program 0xB8, 200
        call long_pause
        ask_status "mode-4-done"

        program 0xB2, 200
        ask_status "mode-1-before-trigger"
        trigger
        ask_status "mode-1-pulse"
        count 0x7000
        call short_pause
        ask_status "mode-1-new-count-in-pulse"
        call long_pause
        trigger
        call long_pause
        ask_status "mode-1-new-pulse"
        program 0xBA, 0x2080
        trigger
        count 0x7080
        ask_status "mode-5-new-count"
        trigger
        put  0x43, 0x80
        in   al, 0x42
        ask  "mode-5-after-trigger"
        program 0xB4, 0x7080
        count 0x2080
        trigger
        put  0x43, 0x80
        in   al, 0x42
        ask  "mode-2-trigger-takes-new-count"

        cmos 0x0B, 0x92
        ask_cmos "update-interrupt-while-held", 0x0B
        cmos 0x0B, 0x02
        cmos 0x06, 3
        ask_cmos "weekday", 0x06
        cmos 0x08, 0x02
        cmos 0x07, 0x31
        cmos 0x08, 0x03
        ask_cmos "day-set-before-its-month", 0x07
        ask_cmos "month", 0x08
        ask_cmos "weekday-after-new-date", 0x06
        jmp  finish

; A few ticks of the timer, and more than 200 of them, at 10 to 50 million instructions a second.
short_pause:
        mov  cx, 200
        jmp  long_pause.wait
long_pause:
        mov  cx, 20000
.wait:  loop $
        ret
