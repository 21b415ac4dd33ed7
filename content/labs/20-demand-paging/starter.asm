; A heap that gets its frames when they are touched.
%include "flat.inc"
%include "paging.inc"

HEAP       equ 0x400000
HEAP_PAGES equ 40 ; @variant the size of the heap
HEAP_TABLE equ 0x12000
EVERYONE   equ PAGE_USER | PAGE_WRITABLE | PAGE_PRESENT

main:    set_gate 14, page_fault, INTERRUPT_GATE
         map_low_memory EVERYONE
         clear_page HEAP_TABLE
         mov  dword [DIRECTORY + 4], HEAP_TABLE | EVERYONE
         enable_paging
         enter_ring3 user

user:    mov  dword [HEAP], 0xCAFE
         print_hex [HEAP]
         finish

page_fault:
         ; Your code goes here.
         jmp  kill

kill:    print "Segmentation fault"
         finish

; Returns in EAX a frame that no one is using. It is not clean.
new_frame:
         mov  eax, [free_frame]
         add  dword [free_frame], 0x1000
         ret

free_frame: dd 0x100000

gdt:     flat_segments
gdt_end:
