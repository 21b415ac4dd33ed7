; Three pages, and who may touch them.
%include "flat.inc"
%include "paging.inc"

SECRET   equ  0x200000
NOTICE   equ  0x201000
DIARY    equ  0x400000
TABLE    equ  0x12000
ALL      equ  PAGE_USER | PAGE_WRITABLE | PAGE_PRESENT

main:    map_low_memory ALL
hide:    and  byte [LOW_TABLE + 0x200 * 4], ~PAGE_USER
seal:    and  byte [LOW_TABLE + 0x201 * 4], ~PAGE_WRITABLE
         clear_page TABLE
link:    mov  dword [DIRECTORY+4], TABLE | 5
map:     mov  dword [TABLE], 0x202000 | 7
         enable_paging

look:    mov  eax, [0x300000]
kernel:  mov  dword [NOTICE], 1
         mov  eax, cr0
         or   eax, 1 << 16      ; WP
         mov  cr0, eax
         catch descend
honest:  mov  dword [NOTICE], 2

descend: enter_ring3 user
user:    catch later
spy:     mov  eax, [SECRET + 0x34]
later:   catch done
write:   mov  dword [DIARY], 3
done:    finish

gdt:     flat_segments
gdt_end:
