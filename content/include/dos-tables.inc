; TASM. Descriptors and far jumps for a 16-bit DOS program.

DATA_ACCESS     equ 92h                 ; present, DPL 0, writable data
CODE_ACCESS     equ 9Ah                 ; present, DPL 0, readable code
INT_GATE_16     equ 86h                 ; present, DPL 0, 16-bit interrupt gate

descriptor struc
seg_limit       dw 0
base_low        dw 0
base_middle     db 0
access          db 0
limit_flags     db 0
base_high       db 0
descriptor ends

gate struc
gate_offset     dw 0
gate_selector   dw 0
gate_count      db 0
gate_access     db 0
gate_upper      dw 0
gate ends

; Puts the linear address in EAX, which is below 16 MB, into a descriptor's base.
set_base macro entry
        mov  entry.base_low, ax
        ror  eax, 16
        mov  entry.base_middle, al
        ror  eax, 16
endm

; TASM would put a DOS segment into a far jump, so this spells one out with a selector.
far_jump macro selector, target
        db   0EAh
        dw   offset target, selector
endm
