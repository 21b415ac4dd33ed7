; Shared pages that part company at the first write.
%include "flat.inc"
%include "paging.inc"

COW_BIT   equ 9 ; @variant the entry's copy-on-write bit
OWN       equ 0x400000
OWN_TABLE equ 0x12000
SHARED    equ 0x200000          ; 16 frames
EVERYONE  equ PAGE_USER | PAGE_WRITABLE | PAGE_PRESENT

main:    set_gate 14, page_fault, INTERRUPT_GATE
         map_low_memory EVERYONE
         clear_page OWN_TABLE
         mov  edi, OWN_TABLE
         mov  eax, SHARED | 1 << COW_BIT | PAGE_USER | PAGE_PRESENT
         mov  ecx, 16
.share:  stosd
         add  eax, 0x1000
         loop .share
         mov  dword [DIRECTORY + 4], OWN_TABLE | EVERYONE
         enable_paging
         enter_ring3 user

user:    mov  dword [OWN], 0xCAFE
         print_hex [OWN]
         print " "
         print_hex [SHARED]
         finish

page_fault:
         pushad
         mov  ebp, cr2
         lea  ebx, [ebp - OWN]
         shr  ebx, 12
         cmp  ebx, 16
         jae  kill
         mov  esi, [OWN_TABLE + ebx * 4]
         test esi, PAGE_PRESENT
         jz   kill
         test esi, 1 << COW_BIT
         jz   kill

         call new_frame
         and  esi, 0xFFFFF000
         mov  edi, eax
         mov  ecx, 1024
         cld
         rep  movsd
         or   eax, EVERYONE
         mov  [OWN_TABLE + ebx * 4], eax
         invlpg [ebp]
         popad
         add  esp, 4
         iretd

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
