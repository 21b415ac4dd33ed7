; Runs sweeps: tables that say how to vary a small protected-mode world (world.inc).
;
; For each case the harness rebuilds the world, applies one value of each axis, and jumps to the
; task HOME. The first exception, or DONE, ends the case. One line then goes to port E9h: the
; values chosen, the vector, each register that is not as usual, and every doubleword of the world
; that changed, which includes the frames that were pushed.

%include "axes.inc"

        org 0x7C00
        section .text
        section .kept follows=.text align=4
        section .texts follows=.kept align=1
        section .text

        bits 16
        cli
        xor ax, ax
        mov ds, ax
        mov ss, ax
        mov sp, 0x7C00
        mov di, 0x07E0
        mov cx, 2                       ; cylinder 0, sector 2
        xor dh, dh
.load:  mov es, di
        xor bx, bx
        mov ax, 0x0201
        int 0x13
        add di, 0x20
        inc cl
        cmp cl, 18
        jbe .more
        mov cl, 1
        xor dh, 1
        jnz .more
        inc ch
.more:  movzx eax, di
        shl eax, 4
        cmp eax, image_end
        jb .load
        cli
        mov al, 0xFF                    ; no hardware interrupts
        out 0x21, al
        out 0xA1, al
        mov al, 2                       ; A20
        out 0x92, al
        lgdt [first_gdtr]
        mov eax, CR0_USUAL
        mov cr0, eax
        jmp CODE0:start
first_gdtr:
        dw GDT_SIZE - 1
        dd gdt_template
        times 510 - ($ - $$) db 0
        dw 0xAA55

        bits 32
%include "world.inc"

start:  mov ax, DATA0
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov esp, 0x7000
        cld
        mov dword [seed], SEED
        call build_page_tables
        mov ebp, sweep_0
.sweep: cmp dword [ebp + sweep.next], 0
        je finish
        mov [current], ebp
        mov eax, [ebp + sweep.samples]
        mov [samples_left], eax
        test eax, eax
        jnz .sample
.every: call run_case
        call next_combination
        jc .every
        jmp .next
.sample:
        call draw_sample
        call run_case
        dec dword [samples_left]
        jnz .sample
.next:  mov ebp, [current]
        mov ebp, [ebp + sweep.next]
        jmp .sweep

finish: mov esi, the_end
        call print_text
        mov dx, 0x8900                  ; asks Bochs to quit
        mov esi, shutdown
        mov ecx, 8
        rep outsb
        hlt

; FOR_AXES ... NEXT_AXIS visits each axis of the current sweep, in EBP.
%macro FOR_AXES 0
%push axes
        mov ebp, [current]
        add ebp, sweep_size
%$again:
%endmacro

%macro NEXT_AXIS 0
%$next: mov eax, [ebp + axis.count]
        lea ebp, [ebp + axis_size + eax * 8]
        mov eax, [current]
        cmp ebp, [eax + sweep.next]
        jb %$again
%pop
%endmacro

; Counts like an odometer. Clears CF when it has gone round.
next_combination:
        FOR_AXES
        inc dword [ebp + axis.index]
        mov eax, [ebp + axis.index]
        cmp eax, [ebp + axis.count]
        jb .done
        mov dword [ebp + axis.index], 0
        NEXT_AXIS
.done:  ret

draw_sample:
        FOR_AXES
        mov ecx, [ebp + axis.count]
        call random_below
        mov [ebp + axis.index], edx
        cmp dword [ebp + axis.rare], 0
        je %$next
        mov ecx, 6
        call random_below
        test edx, edx
        jz %$next
        mov dword [ebp + axis.index], -1
        NEXT_AXIS
        ret

; EDX = a number below ECX, from the high bits of a linear congruential generator.
random_below:
        imul eax, [seed], 747796405
        add eax, 2891336453
        mov [seed], eax
        mul ecx
        ret

apply_axes:
        FOR_AXES
        mov ebx, [ebp + axis.index]
        test ebx, ebx
        js %$next
        mov esi, [ebp + axis.name]
        test esi, esi
        jz .apply
        call print_text
        mov eax, [ebp + axis_size + ebx * 8 + 4]
        mov esi, [ebp + axis_size + ebx * 8]
        push .apply
        test esi, esi
        jz print_hex
        jmp print_text
.apply: mov eax, [ebp + axis_size + ebx * 8 + 4]
        mov edi, [ebp + axis.place]
        mov ecx, [ebp + axis.how]
        call [.ways + ecx * 4]
        NEXT_AXIS
        ret
.ways:  dd .byte, .word, .dword, .flip, .call
.byte:  stosb
        ret
.word:  stosw
        ret
.dword: stosd
        ret
.flip:  xor [edi], eax
        ret
.call:  jmp edi

; FOR_REGIONS ... NEXT_REGION visits each part of the world: EBX its record, ECX its doublewords.
%macro FOR_REGIONS 0
%push regions
        mov ebx, regions
%$again:
        mov ecx, [ebx + 8]
%endmacro

%macro NEXT_REGION 0
        add ebx, 12
        cmp ebx, regions_end
        jb %$again
%pop
%endmacro

run_case:
        FOR_REGIONS
        mov edi, [ebx]
        mov esi, [ebx + 4]
        rep movsd
        NEXT_REGION
        mov esi, [current]
        mov esi, [esi + sweep.name]
        call print_text
        lgdt [usual_gdtr]
        mov ax, HARNESS
        ltr ax
        call apply_axes
        FOR_REGIONS
        mov esi, [ebx]
        lea edi, [esi + COPY]
        rep movsd
        NEXT_REGION

        ; The jump to the case moves a busy bit, which is not worth printing.
        movzx eax, word [LAUNCH + 4]
        xor byte [ACCESS(eax) + COPY], 2
        xor byte [ACCESS(HARNESS) + COPY], 2

        mov [harness_esp], esp
        lidt [IDTR]
        lgdt [GDTR]
%assign n 0
%rep 4
        mov eax, [DEBUG_ADDRESS + n * 4]
        mov dr%[n], eax
%assign n n + 1
%endrep
        mov eax, [START_DR6]
        mov dr6, eax
        xor eax, eax
        mov cr2, eax
        mov eax, [START_CR4]
        mov cr4, eax
        mov eax, [HOME_TSS + tss.cr3]
        mov cr3, eax
        mov eax, [START_CR0]
        mov cr0, eax
        mov eax, [START_DR7]
        mov dr7, eax
launch: jmp far [LAUNCH]

; The handlers use no stack, which may be broken. They spoil only EBP, ESI and EDI.
%assign n 0
%rep 32
handler_%[n]:
        mov ebp, n
        jmp caught
%assign n n + 1
%endrep

; KEEP register, its usual value, and how to read it into EAX.
%macro KEEP 2-3+
%defstr spelling %1
        TEXT %%name, {" ", spelling, "="}
        section .kept
        dd %%name, %2
%%value: dd 0
        section .text
%if %0 > 2
        %3
%else
        mov eax, %1
%endif
        mov [%%value], eax
%endmacro

        section .kept
kept:
        section .text

caught: mov edi, dr7
        mov esi, 0x400
        mov dr7, esi
        mov esi, ds
        shl esi, 16
        mov si, DATA0
        mov ds, si
        shr esi, 16
        KEEP eax, 0
        KEEP ebx, 0
        KEEP ecx, 0
        KEEP edx, 0
        KEEP ds, -1, mov eax, esi
        KEEP es, 0
        KEEP fs, 0
        KEEP gs, 0
        KEEP ss, DATA0
        KEEP esp, -1
        KEEP tr, HOME, str eax
        KEEP ldtr, LOCAL, sldt eax
        KEEP cr0, CR0_USUAL | CR0_TS
        KEEP cr2, 0
        KEEP cr3, DIRECTORY
        KEEP cr4, 0
        KEEP dr6, 0xFFFF0FF0
        KEEP dr7, 0x400, mov eax, edi
        section .kept
kept_end:
        section .text
        mov eax, CR0_USUAL
        mov cr0, eax
        mov ax, DATA0
        mov es, ax
        mov ss, ax
        mov esp, [harness_esp]
        push dword 2
        popfd

        mov esi, arrow
        call print_text
        mov eax, ebp
        call print_hex
        mov ebx, kept
.register:
        mov eax, [ebx + 8]
        cmp eax, [ebx + 4]
        je .usual
        mov esi, [ebx]
        call print_text
        call print_hex
.usual: add ebx, 12
        cmp ebx, kept_end
        jb .register
        call print_changes
        mov al, 10
        out 0xE9, al
        ret

; Prints each run of changed doublewords as @address and then the values.
print_changes:
        FOR_REGIONS
        mov esi, [ebx]
        lea edi, [esi + COPY]
        xor ebp, ebp                    ; where the run being printed goes on
.find:  repe cmpsd
        je .done
        lea eax, [esi - 4]
        cmp eax, ebp
        mov ebp, esi
        je .value
        push eax
        mov al, " "
        out 0xE9, al
        mov al, "@"
        out 0xE9, al
        pop eax
        call print_hex
.value: mov al, " "
        out 0xE9, al
        mov eax, [esi - 4]
        call print_hex
        test ecx, ecx
        jnz .find
.done:  NEXT_REGION
        ret

; Prints the text at ESI, whose first byte is its length.
print_text:
        movzx ecx, byte [esi]
        inc esi
        mov dx, 0xE9
        rep outsb
        ret

; Prints EAX, and keeps every other register.
print_hex:
        push eax
        shr eax, 4
        jz .digit
        call print_hex
.digit: pop eax
        and eax, 15
        mov al, [.digits + eax]
        out 0xE9, al
        ret
.digits: db "0123456789abcdef"

        TEXT arrow, " -> vec="
        TEXT the_end, {"end", 10}
shutdown: db "Shutdown"
usual_gdtr:
        dw GDT_SIZE - 1
        dd GDT

; Variables stay out of the pages that hold code.
current equ 0x1000
samples_left equ 0x1004
harness_esp equ 0x1008
seed    equ 0x100C
