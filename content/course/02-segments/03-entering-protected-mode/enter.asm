; Enters protected mode, prints through an
; interrupt gate, and returns to DOS.
        .386p
        include dos-tables.inc

CODE_SEL    equ 08h
DATA_SEL    equ 10h
SCREEN_SEL  equ 18h
PRINT       equ 30h

program segment use16
        assume cs:program, ds:program
        org  100h

start:  xor  eax, eax
        mov  ax, cs
        shl  eax, 4             ; where DOS put us
bases:  set_base code_entry
        set_base data_entry
        lea  ebx, [eax + offset gdt]
        mov  gdt_base, ebx
        lea  ebx, [eax + offset idt]
        mov  idt_base, ebx
keep:   mov  real_cs, cs
        sidt dos_idt

quiet:  cli
tables: lgdt fword ptr gdt_limit
        lidt fword ptr idt_limit
        mov  eax, cr0
        or   al, 1              ; PE
switch: mov  cr0, eax
jump:   far_jump CODE_SEL, inside

inside: mov  ax, DATA_SEL
        mov  ds, ax
        mov  ss, ax
        mov  ax, SCREEN_SEL
load_es:
        mov  es, ax
        xor  di, di
        mov  ax, 0720h          ; a grey blank
        mov  cx, 80 * 25
        cld
        rep  stosw

        mov  si, offset message
        mov  di, (11 * 80 + 32) * 2
ask:    int  PRINT

going:  mov  eax, cr0
        and  al, 0FEh
        mov  cr0, eax
        db   0EAh               ; a far jump
        dw   offset outside
real_cs dw   0

outside:
        mov  ax, cs
        mov  ds, ax
        mov  es, ax
        mov  ss, ax
        lidt dos_idt
        sti
exit:   mov  ax, 4C00h
        int  21h

; Shows the text at DS:SI at ES:DI.
show:   mov  ah, 1Fh            ; white on blue
next:   lodsb
        test al, al
        jz   shown
letter: stosw
        jmp  next
shown:  iret

message db   'Protected Mode', 0

        align 8
gdt          descriptor <>
code_entry   descriptor <0FFFFh, 0, 0, CODE_ACCESS>
data_entry   descriptor <0FFFFh, 0, 0, DATA_ACCESS>
screen_entry descriptor <0FFFFh, 8000h, 0Bh, DATA_ACCESS>
gdt_limit    dw $ - gdt - 1
gdt_base     dd 0

        align 8
idt          db PRINT * 8 dup (0)
print_gate   gate <offset show, CODE_SEL, 0, INT_GATE_16>
idt_limit    dw $ - idt - 1
idt_base     dd 0
dos_idt      df 0

program ends
        end  start
