; The registers that each DOS function changes.
%define DOS
%include "probe.inc"
%include "registers.inc"

main:   changes "int-21-02", 0x21, 0x0200, 1, 2, 65
        changes "int-21-0b", 0x21, 0x0B00, 1, 2, 65
        changes "int-21-0d", 0x21, 0x0D00, 1, 2, 65
        changes "int-21-19", 0x21, 0x1900, 1, 2, 65
        changes "int-21-30", 0x21, 0x3000, 1, 2, 65
        changes "int-21-33", 0x21, 0x3300, 1, 2, 65
        changes "int-21-35", 0x21, 0x3508, 1, 2, 65
        changes "int-21-3d", 0x21, 0x3D00, 1, 2, no_file
        changes "int-21-40", 0x21, 0x4000, 1, 2, no_file
        changes "int-21-44", 0x21, 0x4400, 1, 2, no_file
        changes "int-21-4a", 0x21, 0x4A00, 0x2000, 2, no_file
        changes "int-21-48", 0x21, 0x4800, 0x100, 2, no_file
        changes "int-21-48-refused", 0x21, 0x4800, 0xFFFF, 2, no_file
        changes "int-21-58", 0x21, 0x5800, 1, 2, 3
        changes "int-21-62", 0x21, 0x6200, 1, 2, 3
        jmp  finish

no_file: db  "NOFILE.TXT", 0
