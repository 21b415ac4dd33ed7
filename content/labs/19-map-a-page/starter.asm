; The routine that edits the page tables.
%include "flat.inc"
%include "paging.inc"

TRIAL    equ  0x40000000 ; @variant a page for the trial run

main:    map_low_memory
         enable_paging
         mov  eax, TRIAL
         mov  ebx, SCREEN
         mov  ecx, PAGE_PRESENT | PAGE_WRITABLE
         call map_page
         mov  word [TRIAL], 0x1F00 + '*'
         finish

map_page:
         ; Your code goes here.
         ret

; Returns in EAX a frame that no one is using. It is not clean.
new_frame:
         mov  eax, [free_frame]
         add  dword [free_frame], 0x1000
         ret

free_frame: dd 0x100000

gdt:     flat_segments
gdt_end:
