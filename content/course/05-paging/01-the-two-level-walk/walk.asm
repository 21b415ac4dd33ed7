; Maps three pages, and uses them.
%include "flat.inc"
%include "paging.inc"

TABLE   equ 0x12000
USABLE  equ PAGE_PRESENT | PAGE_WRITABLE

main:   map_low_memory
        clear_page TABLE
        mov  dword [0x205234], 0xCAFE

link:   mov  dword [DIRECTORY + 3*4], TABLE | USABLE
map:    mov  dword [TABLE + 5*4], 0x205000 | USABLE
        mov  dword [TABLE + 6*4], 0x150000 | USABLE
yours:  mov  dword [TABLE + 7*4], 0x207000 | USABLE
on:     enable_paging

same:   mov  edx, [0x00205234]
first:  mov  eax, [0x00C05234]
second: mov  ebx, [0x00C06ABC]

        catch star
hole:   mov  ecx, [0x00C09000]

star:   mov  word [0x00C070A0], 0x1F2A
done:   finish

gdt:    flat_segments
gdt_end:
