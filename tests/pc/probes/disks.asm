; INT 13h on the floppy and on a hard disk of 20 cylinders, and what else describes those disks.
%include "probe.inc"
BUFFER  equ  0x5000

%macro disk 5                   ; name, AX, CX, DX, address of the drive's status byte
        mov  byte [%5], 0x55
        service 0x13, %2, BUFFER, %3, %4
        show_status %1
        show_byte {%1, "-kept"}, [%5]
%endmacro
%macro question 4               ; the same, where BIOSes differ on whether the status is kept
        service 0x13, %2, BUFFER, %3, %4
        show_status %1
%endmacro
%macro floppy 4
        disk %1, %2, %3, %4, 0x441
%endmacro
%macro hard 4
        disk %1, %2, %3, %4, 0x474
%endmacro
%macro by_packet 4              ; name, AX, count, first sector
        mov  word [packet + 2], %3
        mov  dword [packet + 8], %4
        mov  si, packet
        hard %1, %2, 0, 0x80
%endmacro

main:   floppy "floppy-reset", 0x0000, 0, 0
        question "floppy-verify", 0x0403, 1, 0
        show "floppy-verified", ax
        floppy "floppy-no-sectors", 0x0200, 1, 0
        service 0x13, 0x0100, 0, 0, 0
        show_status "floppy-last"
        floppy "floppy-sector-0", 0x0201, 0, 0
        floppy "floppy-head-2", 0x0201, 1, 0x0200
        floppy "floppy-unknown", 0x7700, 0, 0
        floppy "floppy-1-reset", 0x0000, 0, 1
        floppy "floppy-1-read", 0x0201, 1, 1
        floppy "floppy-2-read", 0x0201, 1, 2
        service 0x13, 0x0800, 0, 0, 2
        show_carry "floppy-2-parameters"
        service 0x13, 0x1500, 0, 0, 2
        show_carry "floppy-2-type"
        floppy "floppy-change", 0x1600, 0, 0
        floppy "floppy-media", 0x1800, 0x4F12, 0
        show_words "media-table", 4
        floppy "floppy-wrong-media", 0x1800, 0x4F30, 0
        floppy "floppy-seek", 0x0C00, 1, 0
        question "floppy-type", 0x1500, 0, 0
        question "floppy-1-type", 0x1500, 0, 1
        question "floppy-1-parameters", 0x0800, 0x1111, 1
        show "floppy-1-bx", bx
        show "floppy-1-cx", cx
        show "floppy-1-dx", dx
        question "floppy-parameters", 0x08FF, 0, 0
        show "floppy-ax", ax
        show "floppy-bx", bx
        show_words "diskette-table", 0, 2, 4, 6, 8
        les  di, [0x1E * 4]
        show_words "vector-1e", 0, 2, 4, 6, 8
        push ds
        pop  es

        hard "hard-reset", 0x0000, 0, 0x80
        hard "hard-verify", 0x0402, 1, 0x80
        show "hard-verified", ax
        hard "hard-no-sectors", 0x0200, 1, 0x80
        service 0x13, 0x0100, 0, 0, 0x80
        show_status "hard-last"
        hard "hard-sector-0", 0x0201, 0, 0x80
        hard "hard-cylinder-99", 0x0201, 0x6301, 0x80
        show "hard-count-after-error", ax
        hard "hard-unknown", 0x7700, 0, 0x80
        hard "hard-initialise", 0x0900, 0, 0x80
        hard "hard-seek", 0x0C00, 0x0101, 0x80
        hard "hard-other-reset", 0x0D00, 0, 0x80
        hard "hard-ready", 0x1000, 0, 0x80
        hard "hard-recalibrate", 0x1100, 0, 0x80
        hard "hard-diagnose", 0x1400, 0, 0x80
        hard "hard-change", 0x1600, 0, 0x80
        hard "hard-type", 0x1500, 0, 0x80
        show "hard-sectors-high", cx
        show "hard-sectors-low", dx
        hard "hard-parameters", 0x0800, 0, 0x80
        show "hard-cx", cx
        show "hard-dx", dx
        hard "hard-81-read", 0x0201, 1, 0x81
        hard "hard-81-parameters", 0x0800, 0, 0x81
        hard "hard-81-type", 0x1500, 0, 0x81
        hard "hard-81-packets", 0x4100, 0, 0x81
        service 0x13, 0x4100, 0x55AA, 0, 0x80
        show_status "extensions"
        show "extensions-bx", bx
        show_bits "extensions-cx", cx, 1

        by_packet "packet-read", 0x4200, 1, 0
        show "packet-signature", [BUFFER + 510]
        by_packet "packet-verify", 0x4400, 2, 5
        by_packet "packet-seek", 0x4700, 0, 5
        by_packet "packet-read-past-end", 0x4200, 1, 20160
        by_packet "packet-verify-past-end", 0x4400, 1, 20160
        by_packet "packet-seek-past-end", 0x4700, 0, 20160
        mov  si, BUFFER
        mov  di, si
        mov  word [si], 0x19
        hard "short-buffer", 0x4800, 0, 0x80
        mov  word [si], 0x1C
        mov  word [si + 26], 0x5555
        hard "long-parameters", 0x4800, 0, 0x80
        show_words "long", 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26
        mov  word [si], 0x1E
        hard "longer-parameters", 0x4800, 0, 0x80
        show_words "longer", 0

        mov  dx, 0x1F6
        put  dx, 0xE0
        inc  dx
        put  dx, 0xEC
.busy:  in   al, dx
        test al, 8
        jz   .busy
        mov  dx, 0x1F0
        mov  cx, 256
        rep insw
        mov  di, BUFFER
        show_bits "identify-valid", [di + 53 * 2], 1
        show_words "identify", 0, 2, 6, 8, 10, 12, 96, 108, 110, 112, 114, 116, 120, 122
        mov  dx, 0x1F7
        put  dx, 0x90
.test:  in   al, dx
        test al, 0x80
        jnz  .test
        mov  dx, 0x1F1
        in   al, dx
        show_byte "diagnosis", ax
        les  di, [0x41 * 4]
        show_words "vector-41", 0, 2, 4, 6, 8, 12, 14
        jmp  finish

packet: dw   16, 0, BUFFER, 0
        dq   0
