; Far calls between rings, with no gate.
%include "flat.inc"

main:    call KERNEL_CODE:square

         catch wrong_way
outward: call USER_CODE:which_ring

wrong_way:
         catch descend
loose:   call OUTER_LIBRARY:which_ring

descend: enter_ring3 user
user:    call LIBRARY:which_ring
back:    print "The library ran in ring "
         print_hex eax
         print NEWLINE

         catch done
         mov  eax, 7
ask:     call MATHS:square
done:    finish

which_ring:
         mov  eax, cs
         and  eax, 3
         retf

square:  imul eax, eax
         retf

gdt:     flat_segments
LIBRARY  equ  $ - gdt
         descriptor 0, 0xFFFFF, CODE | CONFORMING, BIG | PAGES
OUTER_LIBRARY equ $ - gdt
         descriptor 0, 0xFFFFF, CODE | CONFORMING | RING3, BIG | PAGES
MATHS    equ  $ - gdt
RIGHTS   equ  CODE | RING0
         descriptor 0, 0xFFFFF, RIGHTS, BIG | PAGES
gdt_end:
