; Two programs with a local table each.
%include "flat.inc"

MINE     equ  0x04      ; index 0, TI = 1
SPARE    equ  0x0C      ; index 1, TI = 1

main:    set_gate 11, bring_in, INTERRUPT_GATE
         mov  ax, ANNS_LDT
as_ann:  lldt ax
         mov  ax, MINE
load1:   mov  fs, ax
         mov  ebx, [fs:0]

         mov  ax, BOBS_LDT
as_bob:  lldt ax
         mov  ax, MINE
load2:   mov  fs, ax
read2:   mov  ecx, [fs:0]

         mov  ax, SPARE
absent:  mov  fs, ax
         mov  edx, [fs:0]
done:    finish

; The handler of #NP. A kernel would read the disk.
bring_in:
         push eax
         mov  eax, [esp + 4]    ; the error code
         and  eax, 0xFFF8
         mov  dword [0x20000], 0xD15C
mark:    or   byte [bobs + eax + 5], PRESENT
         pop  eax
         add  esp, 4
retry:   iretd

anns_data: dd 0xAAAA
bobs_data: dd 0xBBBB

anns:    descriptor address(anns_data), 3, DATA
bobs:    descriptor address(bobs_data), 3, DATA
spare:   descriptor 0x20000, 3, DATA - PRESENT

gdt:     flat_segments
ANNS_LDT equ  $ - gdt
         descriptor address(anns), 7, LDT_TYPE
BOBS_LDT equ  $ - gdt
bobs_ldt:
         descriptor address(bobs), 15, LDT_TYPE
gdt_end:
