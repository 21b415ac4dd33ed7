; Loads and stores in ring 3 with 4 KB pages: fills 1 MB, counts its byte values, and copies it.
%include "frame.inc"

DIRECTORY equ 0x10000
TABLE     equ 0x11000
COUNTS    equ 0x20000
DATA      equ 0x100000
COPY        equ 0x200000
SIZE      equ 0x100000

work:   mov dword [DIRECTORY], TABLE | 7
        mov ecx, 1023
.map:   imul eax, ecx, 0x1000
        or al, 7
        mov [TABLE + ecx * 4], eax
        dec ecx
        jns .map
        mov eax, DIRECTORY
        mov cr3, eax
        mov eax, 0x80000011
        mov cr0, eax
        call drop

        mov ebp, ROUNDS * 4
.round: xor esi, esi
.fill:  imul eax, eax, 69069
        add eax, [COPY + esi]
        inc eax
        mov [DATA + esi], eax
        add esi, 4
        cmp esi, SIZE
        jb .fill
.count: movzx ebx, byte [DATA + esi - 1]
        inc dword [COUNTS + ebx * 4]
        dec esi
        jnz .count
        mov esi, DATA
        mov edi, COPY
        mov ecx, SIZE / 4
        rep movsd
        dec ebp
        jnz .round
        add eax, [COUNTS]
        int3
END_OF_WORKLOAD
