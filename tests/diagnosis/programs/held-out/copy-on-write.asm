; Three pages share one read-only frame, and the page-fault handler copies it for each page that is written.
BITS 16
ORG 0x7C00

PageDir     EQU 0x10000
PageTable   EQU 0x11000
SharedFrame EQU 0x20000
Window      EQU 0x300000
IdtBase     EQU 0x1000
COW         EQU 0x200               ; one of the bits that are left to the OS

STRUC Gate
    .OffsetLow  RESW 1
    .Selector   RESW 1
    .Reserved   RESB 1
    .Flags      RESB 1
    .OffsetHigh RESW 1
ENDSTRUC

%macro SEGDESC 4                    ; base, limit, access, flags
    DW (%2) & 0xFFFF, (%1) & 0xFFFF
    DB ((%1) >> 16) & 0xFF, %3, ((%4) << 4) | ((%2) >> 16), (%1) >> 24
%endmacro

Start:
    xor ax, ax
    mov ds, ax
    mov si, DiskPacket
    mov ah, 0x42
    int 0x13
    cli
    lgdt [GdtPtr]
    mov eax, cr0
    or al, 1
    mov cr0, eax
    jmp 0x08:Main

DiskPacket: DB 16, 0
            DW 2, 0x7E00, 0
            DQ 1

Gdt:    SEGDESC 0, 0, 0, 0
        SEGDESC 0, 0xFFFFF, 0x9A, 0xC
        SEGDESC 0, 0xFFFFF, 0x92, 0xC
GdtPtr: DW 3 * 8 - 1
        DD Gdt
IdtPtr: DW 32 * Gate_size - 1
        DD IdtBase

TIMES 510 - ($ - $$) DB 0
DW 0xAA55

BITS 32
Main:
    mov ax, 0x10
    mov ds, ax
    mov es, ax
    mov ss, ax
    mov esp, 0x7C00
    cld

    xor ecx, ecx
.Gates:
    mov eax, Panic
    call SetGate
    inc ecx
    cmp ecx, 32
    jb .Gates
    mov ecx, 14
    mov eax, PageFault
    call SetGate
    lidt [IdtPtr]

    mov edi, PageDir
    mov ecx, 2048
    xor eax, eax
    rep stosd
    mov dword [PageDir], PageTable | 3
    mov edi, PageTable
    mov eax, 3
    mov ecx, 256                    ; the first megabyte
.Identity:
    stosd
    add eax, 4096
    loop .Identity
    mov edi, PageTable + (Window >> 12) * 4
    mov eax, SharedFrame | COW | 1
    times 3 stosd
    mov dword [SharedFrame], 100

    mov eax, PageDir
    mov cr3, eax
    mov eax, cr0
    or eax, 0x80010000              ; PG and WP
    mov cr0, eax

    add dword [Window], 11
    add dword [Window + 0x2000], 33
    add dword [Window], 400         ; already private

    mov eax, [Window]
    call PrintNumber
    mov eax, [Window + 0x1000]
    call PrintNumber
    mov eax, [Window + 0x2000]
    call PrintNumber
    mov eax, [Copies]
    call PrintNumber
    hlt

SetGate:                            ; ECX = vector, EAX = handler
    lea edi, [IdtBase + ecx * 8]
    mov [edi + Gate.OffsetLow], ax
    mov word [edi + Gate.Selector], 0x08
    mov byte [edi + Gate.Reserved], 0
    mov byte [edi + Gate.Flags], 0x8E
    shr eax, 16
    mov [edi + Gate.OffsetHigh], ax
    ret

PageFault:
    pushad
    cmp dword [esp + 32], 3         ; a write to a present page?
    jne Panic
    mov edx, cr2
    mov ebx, edx
    shr ebx, 12
    mov esi, [PageTable + ebx * 4]
    test esi, COW
    jz Panic
    and esi, ~0xFFF
    mov edi, [NextFrame]
    lea eax, [edi + 3]
    mov ecx, 1024
    rep movsd
    mov [NextFrame], edi
    mov [PageTable + ebx * 4], eax
    invlpg [edx]
    inc dword [Copies]
    popad
    add esp, 4
    iretd

Panic:
    mov dword [0xB8000], 0x4F214F50
    cli
    hlt

PrintNumber:
    mov ebx, 10
    xor ecx, ecx
.Divide:
    xor edx, edx
    div ebx
    push edx
    inc ecx
    test eax, eax
    jnz .Divide
    mov edi, [Cursor]
.Store:
    pop eax
    add ax, 0x0730
    stosw
    loop .Store
    add edi, 2
    mov [Cursor], edi
    ret

Cursor    DD 0xB8000 + 160 * 10
NextFrame DD 0x30000
Copies    DD 0

TIMES 3 * 512 - ($ - $$) DB 0
