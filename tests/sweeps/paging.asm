; Paging with 4 KB, 4 MB and PAE pages: rights, reserved bits, accessed and dirty bits, the TLB.
%macro MORE_REGIONS 0
        REGION DIRECTORY + 4, blank, 4
        REGION SPARE_TABLE, blank, 0x10
        REGION PAE_POINTERS, blank, 0x20
        REGION PAE_DIRECTORY, blank, 0x18
%endmacro
%include "harness.inc"

PAE_POINTERS equ 0x54000
PAE_DIRECTORY equ 0x55000
PSE     equ 0x10
PAE     equ 0x20
PGE     equ 0x80
; The page under test. As a small page it leads to BUFFER's page, and as a large one to address 0.
SMALL   equ 0x400000 + (BUFFER & 0xFFF)
LARGE   equ 0x400000 + BUFFER
THE_PDE equ DIRECTORY + 4
THE_PAE_PDE equ PAE_DIRECTORY + 16
THE_PTE equ SPARE_TABLE

blank:  times 0x20 db 0

read:   mov eax, [ebx]
        DONE
write:  mov [ebx], ebx
        DONE
update: inc byte [ebx]
        DONE
read_write: mov eax, [ebx]
        jmp write
execute: mov word [BUFFER], 0x1FCD
        jmp ebx

; Uses the page, takes it away, does what is at ECX, and uses it again.
stale:  mov eax, [ebx]
        and byte [THE_PTE], ~1
        call ecx
        mov edx, [ebx]
        DONE
nothing: ret
by_invlpg: invlpg [ebx]
        ret
other_page: invlpg [ebx + 0x1000]
        ret
by_cr3: mov eax, cr3
        mov cr3, eax
        ret
by_cr4: mov eax, cr4
        xor eax, PGE
        mov cr4, eax
        ret
load_pointers: mov [PAE_POINTERS + 8], eax
        mov [PAE_POINTERS + 12], edx
        call by_cr3
        DONE

; APPLY: the three kinds of tables.
small_pages:
        or dword [START_CR0], CR0_PG
        mov dword [THE_PDE], SPARE_TABLE
        mov dword [THE_PTE], BUFFER & ~0xFFF
        mov dword [THE_PTE + 4], (BUFFER & ~0xFFF) + 0x1000
        mov dword [IN_EBX], SMALL
        ret
large_pages:
        or dword [START_CR0], CR0_PG
        mov dword [THE_PDE], 0x80
        mov dword [IN_EBX], LARGE
        ret
pae_pages:
        or dword [START_CR0], CR0_PG
        or dword [START_CR4], PAE
        mov dword [HOME_TSS + tss.cr3], PAE_POINTERS
        mov dword [PAE_POINTERS], PAE_DIRECTORY + 1
        mov dword [PAE_DIRECTORY], 0xE7
        mov dword [THE_PAE_PDE], SPARE_TABLE
        mov dword [THE_PTE], BUFFER & ~0xFFF
        mov dword [IN_EBX], SMALL
        ret

        SWEEP small, 0
        FIX APPLY, small_pages, 0
        SPAN pde, FLIP, THE_PDE, 0, 8, 1
        SPAN pte, FLIP, THE_PTE, 0, 8, 1
        EACH cpl, APPLY, ring, 2, 3
        EACH wp, FLIP, START_CR0, 0, CR0_WP
        EACH op, DWORD_, START, read, write, update, read_write, execute

        SWEEP straddling, 0
        FIX APPLY, small_pages, 0
        FIX FLIP, THE_PDE, 7
        FIX DWORD_, IN_EBX, SMALL + 14
        EACH first, FLIP, THE_PTE, 0, 3, 5, 7
        EACH second, FLIP, THE_PTE + 4, 0, 3, 5, 7
        EACH cpl, APPLY, ring, 0, 3
        EACH op, DWORD_, START, read, write

        SWEEP large, 0
        FIX APPLY, large_pages, 0
        FIX DWORD_, START_CR4, PSE
        SPAN pde, FLIP, THE_PDE, 0, 8, 1
        EACH more, FLIP, THE_PDE, 0, 0x200000, 0xF60
        EACH cpl, APPLY, ring, 0, 3
        EACH wp, FLIP, START_CR0, 0, CR0_WP
        EACH op, DWORD_, START, read, write, execute

        SWEEP size-bit-without-pse, 0
        FIX APPLY, small_pages, 0
        EACH pde, FLIP, THE_PDE, 0x87, 0x47
        EACH pte, FLIP, THE_PTE, 0x07, 0x107
        EACH op, DWORD_, START, read, write

        SWEEP pae, 1200
        FIX APPLY, pae_pages, 0
        EACH pde, FLIP, THE_PAE_PDE, 7, 7, 7, 0, 1, 3, 5
        EACH pte, FLIP, THE_PTE, 7, 7, 7, 0, 1, 3, 5
        SOME pde_high, DWORD_, THE_PAE_PDE + 4, 0x80000000, 0x100
        SOME pte_high, DWORD_, THE_PTE + 4, 0x80000000, 0x100, 0x100000
        EACH cpl, APPLY, ring, 0, 3
        EACH wp, FLIP, START_CR0, 0, CR0_WP
        EACH op, DWORD_, START, read, write, read_write, execute

        SWEEP pae-large, 0
        FIX APPLY, pae_pages, 0
        FIX DWORD_, IN_EBX, LARGE
        SPAN pde, DWORD_, THE_PAE_PDE, 0x80, 0x88, 1
        EACH more, FLIP, THE_PAE_PDE, 0, 0x2000, 0x100000
        EACH cpl, APPLY, ring, 0, 3
        EACH op, DWORD_, START, read, write

        SWEEP pae-pointers, 0
        FIX APPLY, pae_pages, 0
        FIX DWORD_, START, load_pointers
        EACH low, DWORD_, IN_EAX, 0, 1, 2, 3, 5, 0x19, 0x21, 0x81, 0x101, 0xE01
        EACH high, DWORD_, IN_EDX, 0, 0x100, 0x80000000

        SWEEP tlb, 0
        FIX APPLY, small_pages, 0
        FIX FLIP, THE_PDE, 7
        FIX DWORD_, START, stale
        EACH pte, FLIP, THE_PTE, 7, 0x107
        EACH cr4, DWORD_, START_CR4, 0, PGE
        EACH flush, DWORD_, IN_ECX, nothing, by_invlpg, other_page, by_cr3, by_cr4

        END_OF_SWEEPS
