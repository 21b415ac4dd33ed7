; Reads and writes some of eight pages, and lists which ones the processor marked accessed or dirty.
        .model small
        .386p
        .stack 200h

PAGES   equ 8
AREA    equ 00800000h                   ; linear address of the pages
FRAMES  equ 00200000h                   ; and their physical address

        .data
gdt     dq 0
dcode   dw 0FFFFh, 0, 9A00h, 0
ddata   dw 0FFFFh, 0, 9200h, 0
dflat   dw 0FFFFh, 0, 9200h, 008Fh
gdtptr  dw 31
gdtlin  dd ?
dirlin  dd ?
; a page number, with 80h added for a write
actions db 1, 83h, 4, 81h, 6, 3, 87h
ACTS    equ $ - actions
caption db 'Pages: '
states  db PAGES dup ('?'), 0Dh, 0Ah, '$'

tables  segment para use16 'TABLES'
        db 4 * 4096 dup (?)             ; three tables and room to align them
tables  ends

        .code
build   proc near uses es
        mov ax, tables
        add ax, 0FFh
        and ax, 0FF00h                  ; up to a page boundary
        mov es, ax
        movzx ebx, ax
        shl ebx, 4
        mov dirlin, ebx
        cld
        xor di, di
        xor eax, eax
        mov cx, 3 * 1024
        rep stosd

        lea eax, [ebx + 1000h + 3]
        mov es:[0], eax
        lea eax, [ebx + 2000h + 3]
        mov es:[(AREA shr 22) * 4], eax

        mov di, 1000h
        mov eax, 3
        .repeat
          stosd
          add eax, 1000h
        .until eax >= 100000h

        mov di, 2000h
        mov eax, FRAMES or 3
        mov cx, PAGES
@@:     stosd
        add eax, 1000h
        loop @B
        ret
build   endp

touch   proc near
        mov si, offset actions
        mov cx, ACTS
        .repeat
          lodsb
          movzx ebx, al
          and bl, 7Fh
          shl ebx, 12
          .if al & 80h
            mov fs:[ebx + AREA], cx
          .else
            mov dx, fs:[ebx + AREA]
          .endif
        .untilcxz
        ret
touch   endp

survey  proc near
        mov esi, dirlin
        add esi, 2000h
        xor bx, bx
        .while bx < PAGES
          mov eax, fs:[esi]
          .if al & 40h
            mov states[bx], 'D'
          .elseif al & 20h
            mov states[bx], 'A'
          .else
            mov states[bx], '.'
          .endif
          add esi, 4
          inc bx
        .endw
        ret
survey  endp

main:   mov ax, @data
        mov ds, ax
        call build

        mov ax, cs
        mov dx, 16
        mul dx
        mov dcode[2], ax
        mov byte ptr dcode[4], dl
        mov ax, ds
        mov dx, 16
        mul dx
        mov ddata[2], ax
        mov byte ptr ddata[4], dl
        add ax, offset gdt
        adc dx, 0
        mov word ptr gdtlin, ax
        mov word ptr gdtlin[2], dx

        cli
        lgdt fword ptr gdtptr
        mov eax, dirlin
        mov cr3, eax
        mov eax, cr0
        or eax, 80000001h               ; PE and PG together
        mov cr0, eax
        db 0EAh
        dw paged, 8

paged:  mov ax, 10h
        mov ds, ax
        mov ax, 18h
        mov fs, ax
        call touch
        call survey

        mov ax, 10h
        mov fs, ax
        mov eax, cr0
        and eax, 7FFFFFFEh
        mov cr0, eax
        db 0EAh
        dw unpaged, seg unpaged

unpaged:
        xor eax, eax
        mov cr3, eax
        mov ax, @data
        mov ds, ax
        sti
        lea dx, caption
        mov ah, 9
        int 21h
        .exit 0
        end main
