; The keyboard's commands, and what INT 9 and INT 16h do beside translating keys.
%include "probe.inc"

%macro type 1-*                 ; scan codes
%rep %0
        mov  bl, %1
        call inject
%rotate 1
%endrep
%endmacro
%macro show_key 1
        call take_key
        show %1, ax
%endmacro
%macro old_key 2+               ; name, scan codes
        type %2
        service 0x16, 0x0100
        show {%1, "-seen"}, ax
        service 0x16, 0x0000
        show %1, ax
%endmacro
%macro show_shifts 1
        service 0x16, 0x1200
        show %1, ax
        show {%1, "-bytes"}, [0x417]
        show_byte {%1, "-right"}, [0x496]
%endmacro
%macro show_reply 1
        call take_reply
        show %1, ax
%endmacro

main:   put  0x60, 0xF0
        show_reply "choose-set"
        put  0x60, 0
        show_reply "ask-set"
        call take_reply
        put  0x60, 0xF0
        show_reply "choose-set-again"
        put  0x60, 2
        show_reply "set-2"
        put  0x60, 0xF5
        show_reply "disable"
        put  0x60, 0xF4
        show_reply "enable"
        put  0x64, 0xC0
        show_reply "input-port"
        put  0x64, 0xAD
        put  0x60, 0x05
        show_reply "unknown"
        put  0x64, 0xA9
        show_reply "mouse-test"
        put  0x64, 0x20
        show_reply "mode"
        put  0x64, 0xD2
        put  0x60, 0x77
        put  0x60, 0xEE
        show_reply "unread-byte"
        show_reply "echo-behind-it"
        show_reply "nothing-more"

        show_shifts "at-start"
        type 0x1D, 0xE0, 0x38, 0x36
        show_shifts "left-ctrl-right-alt"
        type 0xE0, 0x1D, 0x38
        show_shifts "both"
        type 0x9D, 0xE0, 0xB8, 0xB6
        type 0xE0, 0x9D, 0xB8
        show_shifts "none"
        type 0x3A, 0x45, 0x46
        show_shifts "locks-held"
        type 0xBA, 0xC5, 0xC6
        show_shifts "locks-on"
        show_bits "lights", [0x497], 7
        type 0x3A, 0xBA, 0x45, 0xC5, 0x46, 0xC6
        show_shifts "locks-off"
        show_key "no-key-so-far"
        type 0xE1, 0x1D, 0x45, 0xE1, 0x9D, 0xC5
        show_shifts "pause"
        show_key "pause"

        old_key "old-grey-up", 0xE0, 0x48
        old_key "old-keypad-up", 0x48
        old_key "old-grey-enter", 0xE0, 0x1C
        old_key "old-grey-slash", 0xE0, 0x35
        old_key "old-ctrl-grey-enter", 0x1D, 0xE0, 0x1C, 0x9D
        old_key "old-ctrl-grey-left", 0x1D, 0xE0, 0x4B, 0x9D
        old_key "old-f11", 0x57
        old_key "old-shift-num-lock-7", 0x45, 0xC5, 0x2A, 0x47, 0xAA, 0x45, 0xC5
        old_key "old-shift-caps-lock-a", 0x3A, 0xBA, 0x36, 0x1E, 0xB6, 0x3A, 0xBA

        mov  dword [0x1B * 4], count_call
        type 0x1E, 0x1D, 0xE0, 0x46, 0xE0, 0xC6, 0x9D
        show "break-calls", [calls]
        show_byte "break-flag", [0x471]
        show_key "break-key"
        show_key "after-break"

        mov  eax, [0x15 * 4]
        mov  [old_15], eax
        mov  dword [0x15 * 4], intercept
        type 0x10, 0x90, 0x11, 0x91, 0x12, 0x92
        show_key "replaced"
        show_key "after-swallowed"

        mov  word [0x480], 0x200
        mov  word [0x482], 0x206
        mov  dword [0x41A], 0x02000200
        type 0x1E, 0x9E
        service 0x16, 0x0500, 0, 0x1234
        show_byte "stored", ax
        service 0x16, 0x0500, 0, 0x5678
        show_byte "full", ax
        show "moved-buffer", [0x602]
        show_key "first-of-moved"
        service 0x16, 0x0500, 0, 0x00E0
        show "wrapped-tail", [0x41C]
        show_key "second-of-moved"
        jmp  finish

inject: put  0x64, 0xD2
        put  0x60, bl
        sti
        mov  cx, 20000
        loop $
        cli
        ret

; Gives FFFFh if there is none.
take_key:
        service 0x16, 0x1100
        mov  ax, 0xFFFF
        jz   .none
        service 0x16, 0x1000
.none:  ret

take_reply:
        mov  cx, 20000
.again: in   al, 0x64
        test al, 1
        loopz .again
        mov  ax, 0xFFFF
        jz   .none
        in   al, 0x60
        mov  ah, 0
.none:  ret

count_call:
        inc  word [cs:calls]
        iret

; Turns Q into A, and swallows W.
intercept:
        cmp  ax, 0x4F11
        je   .swallow
        cmp  ax, 0x4F10
        jne  .chain
        mov  al, 0x1E
.chain: stc
        jmp  far [cs:old_15]
.swallow:
        retf 2

calls:  dw   0
old_15: dd   0
