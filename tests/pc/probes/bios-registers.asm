; The registers that each BIOS service and IRQ handler changes.
%include "probe.inc"
%include "registers.inc"

main:   changes "int-10-00", 0x10, 0x0003, 0, 0, 0
        changes "int-10-01", 0x10, 0x0100, 0, 0x2000, 0
        changes "int-10-02", 0x10, 0x0200, 0, 0, 0x0505
        changes "int-10-03", 0x10, 0x0300, 0, 0x77, 0x77
        changes "int-10-06", 0x10, 0x0601, 0x700, 0, 0x184F
        changes "int-10-08", 0x10, 0x0800, 0, 0, 0
        changes "int-10-0e", 0x10, 0x0E41, 7, 0, 0
        changes "int-10-0f", 0x10, 0x0F00, 0x7777, 0, 0
        changes "int-10-13", 0x10, 0x1301, 7, 1, 0
        changes "int-11", 0x11, 0x0000, 1, 2, 3
        changes "int-12", 0x12, 0x0000, 1, 2, 3
        changes "int-13-00", 0x13, 0x0000, 1, 2, 0
        changes "int-13-02", 0x13, 0x0201, 0x5000, 1, 0
        changes "int-13-08", 0x13, 0x0800, 1, 2, 0
        changes "int-13-08-hard", 0x13, 0x0800, 1, 2, 0x80
        changes "int-13-15", 0x13, 0x1500, 1, 2, 0
        changes "int-13-41", 0x13, 0x4100, 0x55AA, 2, 0x80
        changes "int-15-24", 0x15, 0x2401, 1, 2, 3
        changes "int-15-86", 0x15, 0x8600, 1, 0, 300
        changes "int-15-88", 0x15, 0x8800, 1, 2, 3
        changes "int-15-c0", 0x15, 0xC000, 1, 2, 3
        changes "int-15-e8", 0x15, 0xE801, 1, 2, 3
        changes "int-16-01", 0x16, 0x0100, 1, 2, 3
        changes "int-16-02", 0x16, 0x0200, 1, 2, 3
        changes "int-16-05", 0x16, 0x0500, 1, 0x1E61, 3
        changes "int-16-00", 0x16, 0x0000, 1, 2, 3
        changes "int-16-12", 0x16, 0x1200, 1, 2, 3
        changes "int-1a-00", 0x1A, 0x0000, 1, 0x777, 0x7777
        changes "int-1a-02", 0x1A, 0x0200, 1, 0x7777, 0x7777
        changes "int-08", 0x08, 0x0000, 1, 2, 3
        changes "int-09", 0x09, 0x0000, 1, 2, 3
        changes "int-70", 0x70, 0x0000, 1, 2, 3
        changes "int-76", 0x76, 0x0000, 1, 2, 3
        changes "int-0e", 0x0E, 0x0000, 1, 2, 3
        jmp  finish
