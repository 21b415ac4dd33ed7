; How a sweep is written.
;
;       SWEEP name, n           n seeded samples, or every combination if n is 0
;       FIX  how, place, value          the same in every case
;       EACH name, how, place, values   any of the values
;       SOME name, how, place, values   in about one sample of six; otherwise the place is left alone
;
; `how` is BYTE_, WORD_ or DWORD_ to store, FLIP to XOR a doubleword, or APPLY to call the routine
; at `place` with the value in EAX. Code for cases goes before the first sweep, below 64 KB.

%ifndef SCALE
%define SCALE 1                         ; multiplies every n
%endif
%ifndef SEED
%define SEED 1
%endif

BYTE_   equ 0
WORD_   equ 1
DWORD_  equ 2
FLIP    equ 3
APPLY   equ 4

; An axis, and after it `count` pairs: the address of a text, and a value.
struc axis
.name:  resd 1                          ; 0 for FIX
.how:   resd 1
.place: resd 1
.rare:  resd 1
.count: resd 1
.index: resd 1
endstruc

struc sweep
.next:  resd 1
.name:  resd 1
.samples: resd 1
endstruc

%assign sweeps 0

%macro TEXT 2                           ; a label, and a text that goes among the others
        section .texts
%1:     db %%end - %1 - 1, %2
%%end:
        section .text
%endmacro

%macro SWEEP 2
%if sweeps == 0
        times -($ - $$ + 0x7C00) & 0xFFF db 0   ; axes are written to, so they share no page with code
%endif
sweep_%[sweeps]:
%assign sweeps sweeps + 1
%defstr spelling %1
        dd sweep_%[sweeps], %%name, (%2) * SCALE
        TEXT %%name, spelling
%endmacro

%macro AXIS 5-*
%defstr spelling %2
        TEXT %%name, {" ", spelling, "="}
        dd %%name, %3, %4, %1, %0 - 4, 0
%assign choice 0
%rep %0 - 4
%defstr spelling %5
        TEXT %%choice%[choice], spelling
        dd %%choice%[choice], %5
%assign choice choice + 1
%rotate 1
%endrep
%endmacro

%macro EACH 1+
        AXIS 0, %1
%endmacro

%macro SOME 1+
        AXIS 1, %1
%endmacro

%macro FIX 3
        dd 0, %1, %2, 0, 1, 0, 0, %3
%endmacro

; Like EACH, over the numbers first, first + step ... below the end.
%macro SPAN 6                           ; name, how, place, first, end, step
%defstr spelling %1
        TEXT %%name, {" ", spelling, "="}
        dd %%name, %2, %3, 0, ((%5) - (%4)) / (%6), 0
%assign choice %4
%rep ((%5) - (%4)) / (%6)
        dd 0, choice
%assign choice choice + (%6)
%endrep
%endmacro

%macro END_OF_SWEEPS 0
sweep_%[sweeps]:
        dd 0
        section .texts
image_end:
%endmacro
