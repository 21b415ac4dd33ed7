; Ring 3 tries to reach a routine in ring 0.
%include "flat.inc"

main:    call TRIAL:0
         enter_ring3 user

user:    catch knock
direct:  call KERNEL_CODE:service

knock:   call DOOR:0x1234
back:    catch staff

leap:    jmp  DOOR:0

staff:   catch done
locked:  call STAFF_DOOR:0
done:    finish

service: print "Hello from ring 0", NEWLINE
return:  retf

private: print "Staff only", NEWLINE
empty:   retf

gdt:     flat_segments
DOOR     equ  $ - gdt
door:    gate KERNEL_CODE, service, CALL_GATE | RING3
STAFF_DOOR equ $ - gdt
staff_door:
         gate KERNEL_CODE, private, CALL_GATE | RING0
TRIAL    equ  $ - gdt
         gate KERNEL_CODE, empty, CALL_GATE | RING0
gdt_end:
