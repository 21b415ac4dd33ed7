; Register arithmetic and branches: a xorshift generator, and a count of the ones in each number.
%include "frame.inc"

work:   mov ebx, 2463534242
        xor eax, eax
        mov ebp, ROUNDS * 400000
.next:  mov edx, ebx
        shl edx, 13
        xor ebx, edx
        mov edx, ebx
        shr edx, 17
        xor ebx, edx
        mov edx, ebx
        shl edx, 5
        xor ebx, edx
        mov edx, ebx
.one:   inc eax
        lea ecx, [edx - 1]
        and edx, ecx
        jnz .one
        sub ebp, 1
        ja .next
        jmp report
END_OF_WORKLOAD
