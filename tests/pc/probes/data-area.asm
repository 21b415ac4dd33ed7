; The BIOS data area, the vector table, the CMOS memory and the CRT controller at boot.
%include "probe.inc"

main:   xor  di, di
        show_words "data", 0x40E, 0x413, 0x417, 0x41A, 0x41C, 0x43E, 0x449, 0x44A, 0x44C, 0x44E
        show_words "data", 0x460, 0x462, 0x463, 0x470, 0x472, 0x474, 0x476, 0x480, 0x482, 0x484
        show_words "data", 0x486, 0x488, 0x48A, 0x48E, 0x490, 0x496, 0x498, 0x4A0
%assign vector 0x5F
%rep 10
%defstr number vector
        cmp  dword [vector * 4], 1
        show_carry {"vector-", number, "-is-null"}
%assign vector vector + 1
%endrep

%assign index 0x10
%rep 20
%defstr number index
        ask_cmos {"cmos-", number}, index
%assign index index + 1
%endrep

        service 0x10, 0x0003
        mov  dx, 0x3D4
        mov  al, 0
.crt:   out  dx, al
        in   ax, dx
        show "crt-value-and-index", ax
        inc  al
        cmp  al, 0x19
        jb   .crt
        jmp  finish
