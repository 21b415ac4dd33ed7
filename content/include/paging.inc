; NASM. Page tables for a program that includes flat.inc.

DIRECTORY       equ 0x10000
LOW_TABLE       equ 0x11000             ; the pages from 0x12000 to 0x70000 are the program's

PAGE_PRESENT    equ 0x01
PAGE_WRITABLE   equ 0x02
PAGE_USER       equ 0x04

; clear_page address: fills 4 KB with zeros. Changes EAX, ECX and EDI.
%macro clear_page 1
        mov  edi, %1
        xor  eax, eax
        mov  ecx, 1024
        rep  stosd
%endmacro

; map_low_memory [bits]: makes a directory in which the first 4 MB map to themselves, present and
; writable unless other bits are given. Changes EAX, ECX and EDI.
%macro map_low_memory 0-1 PAGE_PRESENT | PAGE_WRITABLE
        clear_page DIRECTORY
        mov  dword [DIRECTORY], LOW_TABLE | %1
        mov  edi, LOW_TABLE
        mov  eax, %1
        mov  ecx, 1024
%%next: stosd
        add  eax, 0x1000
        loop %%next
%endmacro

; enable_paging: changes EAX.
%macro enable_paging 0
        mov  eax, DIRECTORY
        mov  cr3, eax
        mov  eax, cr0
        or   eax, 1 << 31
        mov  cr0, eax
%endmacro
