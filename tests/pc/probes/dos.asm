; The state in which DOS starts a .COM program, its memory blocks, its handles and its error codes.
; Segments are shown as distances from the PSP, which each DOS puts somewhere else.
%define DOS
%include "probe.inc"

%macro show_segment 2
        push ax
        mov  ax, %2
        sub  ax, [psp]
        show %1, ax
        pop  ax
%endmacro
%macro allocate 3               ; name, paragraphs, where to keep the segment
        service 0x21, 0x4800, %2
        mov  [%3], ax
        show_carry {%1, "-cf"}
        show_segment %1, ax
%endmacro
%macro on_block 3               ; AX, segment, BX
        mov  es, %2
        service 0x21, %1, %3
%endmacro
%macro refused 2-3 0            ; name, AX, BX
        clc
        service 0x21, %2, %3, 0, no_file
        show_result %1
%endmacro

main:   mov  [psp], cs
        show "ax", ax
        show "bx", bx
        show "cx", cx
        show_segment "dx", dx
        show "si", si
        show "di", di
        show "bp", bp
        show "sp", sp
        show "handles-0-1", [0x18]
        show "handles-2-3", [0x1A]
        show "handles-4-5", [0x1C]
        show "handle-count", [0x32]
        show "handle-table", [0x34]
        show_segment "handle-table-segment", [0x36]
        show "first-fcb", [0x5C]
        show "second-fcb", [0x6D]
        service 0x21, 0x3523
        sub  bx, [0x0E]
        show "break-vector-copy", bx
        mov  es, [0x2C]
        show "environment", [es:0]
        xor  di, di
.scan:  inc  di
        cmp  word [es:di], 0
        jne  .scan
        show "names-after-environment", [es:di + 2]
        show_bits "drive-colon", [es:di + 4], 0xFF00
        mov  ax, es
        dec  ax
        mov  es, ax
        show_byte "environment-block", [es:0]
        show_segment "environment-owner", [es:1]
        service 0x21, 0x5200
        mov  ax, [es:bx - 2]
.next:  mov  es, ax
        add  ax, [es:3]
        inc  ax
        cmp  byte [es:0], 'M'
        je   .next
        show_byte "last-block", [es:0]
        show_segment "last-block-at", es
        sub  ax, [2]
        show "chain-ends-at-top", ax

        refused "all-memory-is-taken", 0x4800, 0x100
        stc
        on_block 0x4A00, [psp], 0x1000
        show_carry "shrink-cf"
        show_segment "shrink-ax", ax
        call show_chain
        allocate "first", 0x100, first
        allocate "second", 0x20, second
        allocate "third", 0x40, third
        allocate "fourth", 0x10, fourth
        refused "too-much", 0x4800, 0xFFFF
        add  bx, [fourth]
        sub  bx, [2]
        show "largest", bx
        service 0x21, 0x5900, 0
        show "extended-error", ax
        stc
        on_block 0x4900, [first], 0
        show_carry "free-cf"
        on_block 0x4900, [third], 0
        call show_chain
        service 0x21, 0x5801, 1
        allocate "best-fit", 0x30, third
        on_block 0x4900, [third], 0
        service 0x21, 0x5801, 2
        service 0x21, 0x5800
        show_result "strategy"
        service 0x21, 0x4800, 0x10
        mov  es, ax
        sub  ax, [2]
        show "last-fit", ax
        service 0x21, 0x4900
        service 0x21, 0x5801, 0
        refused "bad-strategy", 0x5801, 3
        allocate "first-fit", 0x30, first
        on_block 0x4A00, [second], 0x50
        show_carry "grow-cf"
        call show_chain
        on_block 0x4A00, [second], 0x500
        show_result "grow-too-far"
        show "most", bx
        call show_chain
        mov  ax, [psp]
        add  ax, 0x800
        on_block 0x4900, ax, 0
        show_result "free-no-block"
        service 0x21, 0x4A00, 1
        show_result "resize-no-block"

        service 0x21, 0x3000, 0x5555, 0x5555
        show "version", ax
        show "oem", bx
        show "serial", cx
        service 0x21, 0x3306, 0x5555, 0, 0x5555
        show "true-version", bx
        show_byte "revision", dx
        service 0x21, 0x3300, 0, 0, 0x55
        show "break-off", dx
        service 0x21, 0x3301, 0, 0, 1
        service 0x21, 0x3300, 0, 0, 0x55
        show "break-on", dx
        service 0x21, 0x5000, 0x1234
        service 0x21, 0x5100, 0
        mov  si, bx
        service 0x21, 0x6200, 0
        mov  di, bx
        service 0x21, 0x5000, [psp]
        show "other-psp-51", si
        show "other-psp-62", di
        service 0x21, 0x2F00
        show "transfer-area", bx
        show_segment "transfer-segment", es
        service 0x21, 0x1A00, 0, 0, 0x5000
        service 0x21, 0x2F00
        show "new-transfer-area", bx
        service 0x21, 0x3400
        show_byte "in-dos", [es:bx]
        service 0x21, 0x4D55
        show_result "child-code"
        service 0x21, 0x2B55, 0, 2024, 0x021D
        show "set-date", ax
        service 0x21, 0x2A00
        show "year", cx
        show "month-day", dx
        show "weekday", ax
        service 0x21, 0x2B00, 0, 2024, 0x0D01
        show "bad-month", ax
        service 0x21, 0x2B00, 0, 1979, 0x0101
        show "bad-year", ax
        service 0x21, 0x2D00, 0, 0x1800, 0
        show "bad-hour", ax

        stc
        service 0x21, 0x4400, 0
        show_carry "device-cf"
        show "input-device", dx
        service 0x21, 0x4400, 2
        show "error-device", dx
        stc
        service 0x21, 0x4401, 0, 0, 0x00D3
        show_carry "cooked-mode-cf"
        stc
        service 0x21, 0x6800, 1
        show_carry "commit-cf"
        service 0x21, 0x1900
        show "current-drive", ax
        service 0x21, 0x4406, 0
        show_result "input-status"
        service 0x21, 0x4407, 1
        show_result "output-status"
        service 0x21, 0x4201, 1, 0, 0
        show_result "seek"
        service 0x21, 0x4000, 0, 2, no_file
        show_result "write-to-input"
        refused "read-nothing", 0x3F00, 0
        refused "device-bad-handle", 0x4400, 9
        refused "read-bad-handle", 0x3F00, 9
        refused "write-bad-handle", 0x4000, 99
        refused "seek-bad-handle", 0x4200, 9
        refused "close-bad-handle", 0x3E00, 9
        refused "copy-bad-handle", 0x4500, 9
        service 0x21, 0x4500, 1
        show_result "copy"
        service 0x21, 0x4600, 1, 9
        show_carry "force-copy-cf"
        service 0x21, 0x4000, 9, 1, no_file
        show_result "write-to-copy"
        stc
        service 0x21, 0x3E00, 9
        show_carry "close-cf"
        refused "write-closed", 0x4000, 9
        refused "open", 0x3D00
        refused "delete", 0x4100
        refused "attributes", 0x4300
        refused "execute", 0x4B00
        refused "find", 0x4E00
        refused "find-next", 0x4F00
        refused "change-directory", 0x3B00
        refused "remove-directory", 0x3A00
        refused "free-space", 0x3600
        refused "fcb-open", 0x0F00
        refused "long-names", 0x716C
        refused "unknown", 0x7755
        clc
        service 0x2F, 0xC000
        show_result "multiplex"
        jmp  finish

; Shows the owner and the size of each block after the program's own, but for the last.
show_chain:
        mov  ax, cs
        dec  ax
.next:  mov  es, ax
        cmp  byte [es:0], 'M'
        jne  .last
        cmp  word [es:1], 0
        setne bl
        show_byte "block-in-use", bx
        show "block-size", [es:3]
        add  ax, [es:3]
        inc  ax
        jmp  .next
.last:  show "last-owner", [es:1]
        ret

psp:    dw   0
first:  dw   0
second: dw   0
third:  dw   0
fourth: dw   0
no_file: db  "NOFILE.TXT", 0
