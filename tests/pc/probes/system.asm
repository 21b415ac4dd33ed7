; INT 15h, INT 1Ah and the video questions of INT 10h.
%include "probe.inc"

%macro system 2
        stc
        service 0x15, %2, 0, 0, 0
        show_status %1
%endmacro

main:   system "unknown", 0x7700
        system "cassette", 0x0000
        system "intercept", 0x4F1E
        show "intercepted-code", ax
        system "device-open", 0x8000
        system "device-close", 0x8100
        system "program-end", 0x8200
        system "sysreq", 0x8500
        system "device-busy", 0x9000
        system "interrupt-done", 0x9100
        system "a20-unknown", 0x2409
        system "event-unknown", 0x8302
        system "size-unknown", 0xE877
        system "configuration", 0xC000
        show "configuration-size", [es:bx]
        show_byte "model", [es:bx + 2]
        show_bits "features", [es:bx + 5], 0x74
        system "ebda", 0xC100
        show "ebda-segment", es
        show_byte "ebda-size", [es:0]
        push ds
        pop  es

        mov  byte [0x470], 1
        stc
        service 0x1A, 0x0100, 0, 0x0012, 0x3456
        show_status "set-ticks"
        show_byte "midnight", [0x470]
        stc
        service 0x1A, 0x0000
        show_result "ticks"
        show "ticks-high", cx
        stc
        service 0x1A, 0x0500, 0, 0x1999, 0x1231
        show_status "set-date"
        stc
        service 0x1A, 0x0300, 0, 0x2359, 0x5700
        show_status "set-time"
        service 0x1A, 0x0200
        show_status "time"
        show "hours-minutes", cx
        service 0x1A, 0x0400
        show_status "date"
        show "year", cx
        show "month-day", dx
        ask_cmos "century", 0x32
        stc
        service 0x1A, 0x0600, 0, 0x2359, 0x5900
        show_result "set-alarm"
        ask_cmos "alarm-enabled", 0x0B
        service 0x1A, 0x0600, 0, 0x2359, 0x5900
        show_result "alarm-twice"
        ask_cmos "alarm-second", 0x01
        stc
        service 0x1A, 0x0700
        show_status "cancel-alarm"
        ask_cmos "alarm-disabled", 0x0B
        clc
        service 0x1A, 0x7700
        show_result "clock-unknown"

        stc
        service 0x15, 0x8300, event, 0, 20000
        show_status "event-set"
        show "event-at-once", [event]
        show_byte "event-active", [0x4A0]
        service 0x15, 0x8300, event, 0, 20000
        show_status "event-twice"
        sti
.event: cmp  byte [event], 1
        je   .event
        cli
        show "event-later", [event]
        show_byte "event-over", [0x4A0]
        ask_cmos "periodic-after-event", 0x0B
        mov  byte [event], 0
        service 0x15, 0x8300, event, 0, 20000
        service 0x15, 0x8301
        show_status "event-cancel"
        service 0x15, 0x8600, 0, 0, 50000
        show "cancelled-event", [event]

        service 0x10, 0x1200, 0xFF10, 0xFFFF
        show "ega-ax", ax
        show "ega-bx", bx
        show "ega-cx", cx
        service 0x10, 0x1130, 0, 0, 0
        show "character-height", cx
        show "last-row", dx
        service 0x10, 0x1A00, 0xFFFF
        show "adapter-ax", ax
        show "adapter-bx", bx
        service 0x10, 0x0083
        service 0x10, 0x0F00
        show "mode-with-contents-kept", ax
        show_byte "video-control", [0x487]
        service 0x10, 0x0003
        show_byte "video-control-again", [0x487]
        service 0x10, 0x0100, 0, 0x0007
        mov  dx, 0x3D4
        put  dx, 0x0A
        in   ax, dx
        show "block-cursor-first-line", ax
        put  dx, 0x0B
        in   ax, dx
        show "block-cursor-last-line", ax
        clc
        service 0x10, 0x7700
        show_result "video-unknown"
        clc
        service 0x16, 0x7700
        show_result "keyboard-unknown"
        service 0x16, 0x0900
        show_result "keyboard-functions"
        service 0x16, 0x0A00
        show "keyboard-id", bx

        push ds
        pop  es
        mov  si, table
        stc
        service 0x15, 0x8900, 0x5058
        show_status "switch"
        pushf
        pop  ax
        show_bits "switch-if", ax, 0x200
        smsw ax
        show_bits "switch-pe", ax, 1
        show "cs", cs
        show "ds", ds
        show "es", es
        show "ss", ss
        show "sp", sp
        sidt [event]
        show "idt-limit", [event]
        show "idt-base", [event + 2]
        show "bios-code-base", [table + 0x3B]
        show_bits "bios-code-access", [table + 0x3D], 0xFE
        in   al, 0x21
        show_byte "master-mask", ax
        in   al, 0xA1
        show_byte "slave-mask", ax
        put  0x21, 0xFE
        sti
        jmp  $
on_timer:
        show "timer-vector", 0x50
        jmp  finish

event:  dw   1, 0, 0
gate:   dw   on_timer, 0x30, 0x8600, 0
table:  dq   0
        dw   63, table, 0x9300, 0
        dw   0x287, gate - 0x50 * 8, 0x9300, 0
        times 3 dw 0xFFFF, 0, 0x9300, 0
        dw   0xFFFF, 0, 0x9B00, 0
        dq   0
