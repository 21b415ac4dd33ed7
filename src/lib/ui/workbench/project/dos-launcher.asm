; Boots a DOS program from a floppy that has no DOS. The first sector loads the rest; the second
; holds the console and vector functions of INT 21h. The program follows, as it lies in memory.
; boot-image.ts defines PSP, START_CS, START_IP, START_SS, START_SP and IS_COM.

ORIGIN          equ 0x7C00
TRACK_SECTORS   equ 18
ATTEMPTS        equ 4
CARRY           equ 0x01
ZERO            equ 0x40
BACKSPACE       equ 8
RETURN          equ 13

        bits 16
        org  ORIGIN

        jmp  0:boot
boot:   xor  ax, ax
        mov  ds, ax
        mov  ss, ax
        mov  sp, ORIGIN
        sti
        cld

        mov  si, 1                      ; one sector at a time, so that none crosses a DMA page
.sector:
        mov  di, ATTEMPTS
.again: imul ax, si, 512 / 16
        add  ax, ORIGIN / 16
        mov  es, ax
        mov  ax, si
        mov  cl, TRACK_SECTORS
        div  cl
        mov  cl, ah
        inc  cl
        mov  dh, al
        and  dh, 1
        mov  ch, al
        shr  ch, 1
        xor  bx, bx
        mov  ax, 0x0201
        int  0x13
        jnc  .read
        xor  ah, ah
        int  0x13
        dec  di
        jnz  .again
        int  0x18
.read:  inc  si
        cmp  si, (image_end - $$ + 511) / 512
        jb   .sector

        mov  ax, 0x0003
        int  0x10
        mov  dword [0x20 * 4], terminate
        mov  dword [0x21 * 4], dos
        mov  dword [0x2F * 4], dos.done
        mov  ax, START_SS
        mov  ss, ax
        mov  sp, START_SP
%if IS_COM
        mov  word [ss:START_SP], 0      ; RET goes to the INT 20h of the PSP
%endif
        mov  dx, PSP
        mov  ds, dx
        mov  es, dx
        xor  ax, ax
        xor  bx, bx
        xor  si, si
        xor  di, di
        jmp  START_CS:START_IP

        times 510 - ($ - $$) db 0
        dw   0xAA55

; A function gets BP pointing at the saved BP, and so the caller's FLAGS at [bp + 6].
dos:    sti
        push bp
        mov  bp, sp
        push si
        call dispatch
        pop  si
        pop  bp
.done:  iret

dispatch:
        mov  si, functions
.next:  cmp  ah, [cs:si]
        jne  .other
        jmp  [cs:si + 1]
.other: add  si, 3
        cmp  si, functions_end
        jb   .next
        or   byte [bp + 6], CARRY
        mov  ax, 1                      ; invalid function
        ret

%macro function 2
        db   %1
        dw   %2
%endmacro

functions:
        function 0x00, terminate
        function 0x01, read_with_echo
        function 0x02, write_character
        function 0x06, direct_console
        function 0x07, read_key
        function 0x08, read_key
        function 0x09, write_string
        function 0x0A, read_line
        function 0x0B, key_status
        function 0x0C, flush_and_read
        function 0x25, set_vector
        function 0x30, version
        function 0x35, get_vector
        function 0x40, write_bytes
        function 0x4C, terminate
functions_end:

terminate:
        cli
        hlt
        jmp  terminate

read_key:
        mov  si, ax
        xor  ah, ah
        int  0x16
        xchg ax, si
        push bx
        mov  bx, si
        mov  al, bl
        pop  bx
        ret

read_with_echo:
        call read_key
        jmp  put
write_character:
        mov  al, dl
put:    pusha
        mov  ah, 0x0E
        mov  bx, 7
        int  0x10
        popa
        ret

; Sets AL to FFh and clears ZF if a key waits.
key_status:
        push ax
        mov  ah, 1
        int  0x16
        pop  ax
        setnz al
        neg  al
        ret

direct_console:
        cmp  dl, 0xFF
        jne  write_character
        or   byte [bp + 6], ZERO
        call key_status
        jz   return
        and  byte [bp + 6], ~ZERO
        jmp  read_key

flush_and_read:
        push ax
.flush: call key_status
        jz   .empty
        call read_key
        jmp  .flush
.empty: pop  ax
        mov  ah, al
        dec  al
        cmp  al, 0x0A
        jb   dispatch
return: ret

write_string:
        mov  si, dx
.next:  mov  al, [si]
        inc  si
        cmp  al, '$'
        je   return
        call put
        jmp  .next

write_bytes:
        mov  si, dx
        push cx
        jcxz .done
.next:  mov  al, [si]
        inc  si
        call put
        loop .next
.done:  pop  cx
        mov  ax, cx
        and  byte [bp + 6], ~CARRY
        ret

; The buffer at DS:DX holds its capacity, then the length read, then the text and a CR.
read_line:
        pusha
        mov  di, dx
        xor  bx, bx
.key:   call read_key
        cmp  al, RETURN
        je   .done
        cmp  al, BACKSPACE
        je   .erase
        lea  cx, [bx + 1]
        cmp  cl, [di]
        jae  .key
        mov  [di + bx + 2], al
        inc  bx
        call put
        jmp  .key
.erase: test bx, bx
        jz   .key
        dec  bx
        call put
        mov  al, ' '
        call put
        mov  al, BACKSPACE
        call put
        jmp  .key
.done:  mov  [di + 1], bl
        mov  [di + bx + 2], al
        call put
        popa
        ret

; Points ES:SI at vector AL.
find_vector:
        push 0
        pop  es
        movzx si, al
        shl  si, 2
        ret

set_vector:
        push es
        call find_vector
        cli
        mov  [es:si], dx
        mov  [es:si + 2], ds
        pop  es
        ret

get_vector:
        call find_vector
        les  bx, [es:si]
        ret

version:
        mov  ax, 5
        ret

        times PSP * 16 - ORIGIN - ($ - $$) db 0
        incbin "program"
image_end:
