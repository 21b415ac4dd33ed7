; Enters protected mode from DOS, writes on the screen
; through a descriptor, and returns.

        .386p

entry   struc
limit   dw   0FFFFh
base    dw   0
middle  db   0
access  db   92h                ; writable data
        dw   0
entry   ends

CODE_SELECTOR   = 08h
SCREEN_SELECTOR = 10h
PLAIN_SELECTOR  = 18h

text    segment use16
        assume cs:text, ds:text

start:  push cs
        pop  ds
        mov  ax, 0003h          ; clear the screen
        int  10h

        mov  eax, 0             ; where DOS has put us
        mov  ax, cs
        shl  eax, 4
        add  gdt_base, eax
        or   dword ptr own_code.base, eax

        cli
        lgdt fword ptr gdt_limit
        mov  eax, cr0
        or   al, 1
        mov  cr0, eax
        db   0EAh               ; jmp CODE_SELECTOR:inside
        dw   offset inside, CODE_SELECTOR

inside: mov  ax, SCREEN_SELECTOR
        mov  es, ax
        mov  si, offset there
        mov  di, 2 * 80 * 2
        mov  cx, there_size
        mov  ah, 0Ah            ; light green
        cld
next:   lodsb
        stosw
        loop next

        mov  ax, PLAIN_SELECTOR ; real mode keeps the limit
        mov  es, ax
        mov  eax, cr0
        and  al, 0FEh
        mov  cr0, eax
        db   0EAh
        dw   offset outside, text

outside:
        sti
        mov  ah, 09h
        mov  dx, offset back
        int  21h
        mov  ax, 4C00h
        int  21h

there   db   'Written in protected mode'
there_size = $ - there
back    db   'Back in real mode', 13, 10, '$'

gdt      entry <0, 0, 0, 0>
own_code entry <, , , 9Ah>
         entry <80 * 25 * 2 - 1, 8000h, 0Bh>
         entry <>
gdt_limit dw $ - gdt - 1
gdt_base  dd offset gdt

text    ends

pile    segment stack use16
        db   256 dup (?)
pile    ends

        end  start
