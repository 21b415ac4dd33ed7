; Ring 3 to ring 0 and back, through a trap gate and through a call gate with two parameters.
%include "frame.inc"

work:   mov dword [IDT + 0x80 * 8], KERNEL_CODE << 16 | (trap - $$ + 0x7C00)
        mov dword [IDT + 0x80 * 8 + 4], 0xEF00
        mov dword [gdt + SPARE], KERNEL_CODE << 16 | (service - $$ + 0x7C00)
        mov dword [gdt + SPARE + 4], 0xEC02
        call drop

        mov ecx, ROUNDS * 300000
.next:  push ecx
        push eax
        call SPARE:0
        int 0x80
        loop .next
        int3

service:
        mov eax, [esp + 12]
        xor eax, [esp + 8]
        retf 8

trap:   push es
        push dword KERNEL_DATA
        pop es
        rol eax, 3
        pop es
        iretd
END_OF_WORKLOAD
