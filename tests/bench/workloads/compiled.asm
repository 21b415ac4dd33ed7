; What a C compiler makes of compiled.c: stack frames, recursion, pointers and byte loops. The code
; is the output of `gcc -m32 -O1 -fno-inline -fno-pic -ffreestanding -masm=intel -S` in NASM's
; spelling. It lies in two pages, as the functions of a kernel do.
%include "frame.inc"

work:   mov esp, 0x90000
        push ROUNDS * 8
        call run
        jmp report

        times 0x300 - ($ - $$) db 0
next_random:
        mov edx, eax
        mov ecx, dword [eax]
        mov eax, ecx
        shl eax, 13
        xor eax, ecx
        mov ecx, eax
        shr ecx, 17
        xor ecx, eax
        mov eax, ecx
        shl eax, 5
        xor eax, ecx
        mov dword [edx], eax
        ret
allocate:
        push esi
        push ebx
        mov esi, dword [eax]
        test edx, edx
        jle .L3
        mov ecx, esi
        lea ebx, [edx+esi]
.L4:
        mov byte [ecx], 0
        add ecx, 1
        cmp ecx, ebx
        jne .L4
.L3:
        add dword [eax], edx
        mov eax, esi
        pop ebx
        pop esi
        ret
insert:
        push edi
        push esi
        push ebx
        mov edi, eax
        mov esi, ecx
        test edx, edx
        je .L12
        mov ebx, edx
        mov eax, dword [edx+8]
        cmp ecx, eax
        jb .L13
        cmp eax, ecx
        jb .L14
.L9:
        add dword [ebx+12], 1
        mov eax, ebx
        pop ebx
        pop esi
        pop edi
        ret
.L12:
        mov edx, 16
        call allocate
        mov ebx, eax
        mov dword [eax+8], esi
        jmp .L9
.L13:
        mov edx, dword [edx]
        mov eax, edi
        call insert
        mov dword [ebx], eax
        jmp .L9
.L14:
        mov edx, dword [edx+4]
        mov eax, edi
        call insert
        mov dword [ebx+4], eax
        jmp .L9
format_hex:
        push ebp
        push edi
        push esi
        push ebx
        mov ebx, eax
        mov esi, edx
        mov ecx, 28
        mov edx, 0
        jmp .L19
.L20:
        mov edx, edi
.L16:
        sub ecx, 4
        cmp ecx, -4
        je .L23
.L19:
        mov eax, esi
        shr eax, cl
        and eax, 15
        mov edi, eax
        or edi, edx
        je .L20
        lea ebp, [eax+48]
        lea edi, [eax+87]
        cmp eax, 9
        mov eax, ebp
        cmovg eax, edi
        mov byte [ebx+edx], al
        lea edx, [edx+1]
        jmp .L16
.L23:
        mov eax, edx
        pop ebx
        pop esi
        pop edi
        pop ebp
        ret
checksum:
        push ebx
        mov ebx, eax
        mov eax, ecx
        test edx, edx
        je .L24
        add edx, ebx
.L26:
        add ebx, 1
        movzx ecx, byte [ebx-1]
        xor eax, ecx
        imul eax, eax, 16777619
        cmp edx, ebx
        jne .L26
.L24:
        pop ebx
        ret
visit:
        test eax, eax
        je .L32
        push edi
        push esi
        push ebx
        mov ebx, eax
        mov esi, edx
        mov eax, dword [eax]
        call visit
        mov edi, eax
        mov edx, dword [ebx+8]
        imul edx, dword [ebx+12]
        mov eax, esi
        call format_hex
        mov edx, eax
        mov ecx, edi
        mov eax, esi
        call checksum
        mov edi, eax
        mov ecx, dword [ebx+12]
        mov edx, 613566757
        mov eax, ecx
        mul edx
        mov eax, ecx
        sub eax, edx
        shr eax, 1
        add edx, eax
        shr edx, 2
        lea eax, [0+edx*8]
        sub eax, edx
        sub ecx, eax
        add ecx, edi
        mov eax, dword [ebx+4]
        mov edx, esi
        call visit
        pop ebx
        pop esi
        pop edi
        ret
.L32:
        mov eax, ecx
        ret
run:
        push ebp
        push edi
        push esi
        push ebx
        sub esp, 300
        mov eax, dword [esp+320]
        mov dword [esp+284], -1831433054
        test eax, eax
        je .L41
        lea ebp, [eax-1]
        mov dword [esp+12], 0
.L40:
        mov dword [esp+24], 1048576
        mov esi, 6000
        mov ebx, 0
        mov edi, -1481399227
.L39:
        lea eax, [esp+284]
        call next_random
        mov ecx, eax
        mul edi
        shr edx, 15
        imul edx, edx, 50021
        sub ecx, edx
        mov edx, ebx
        lea eax, [esp+24]
        call insert
        mov ebx, eax
        sub esi, 1
        jne .L39
        mov ecx, dword [esp+12]
        lea edx, [esp+28]
        call visit
        mov dword [esp+12], eax
        sub ebp, 1
        cmp ebp, -1
        jne .L40
.L37:
        mov eax, dword [esp+12]
        add esp, 300
        pop ebx
        pop esi
        pop edi
        pop ebp
        ret
.L41:
        mov dword [esp+12], eax
        jmp .L37
END_OF_WORKLOAD
