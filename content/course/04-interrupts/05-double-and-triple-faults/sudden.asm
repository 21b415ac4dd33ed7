; Ring 3 misbehaves, and the whole PC goes down.
%include "flat.inc"

main:    mov  dword [kernel_tss + 4], KERNEL_STACK
stack0:  mov  ax, USER_DATA | 3
         mov  [kernel_tss + 8], ax      ; SS0
         enter_ring3 user

user:    catch done
culprit: hlt
done:    finish

gdt:     flat_segments
gdt_end:
