; One careless routine, under two memory models.
%include "flat.inc"

NAME     equ  0x20000   ; 8 bytes
IS_ADMIN equ  0x20008   ; 1 byte

main:    mov  edi, NAME
flat:    call fill
seen1:   movzx ebx, byte [IS_ADMIN]
         mov  byte [IS_ADMIN], 0

         catch seen2
         mov  ax, NAME_SEG
         mov  es, ax
         xor  edi, edi
fenced:  call fill
seen2:   movzx edx, byte [IS_ADMIN]

         mov  ax, THREAD
         mov  fs, ax
         mov  dword [fs:4], 7
pointer: lea  esi, [fs:4]
follow:  mov  ebp, [esi]
done:    finish

; Writes nine letters at ES:EDI.
fill:    mov  ecx, 9
         mov  al, 'A'
letter:  stosb
         loop letter
         ret

gdt:     flat_segments
NAME_SEG equ  $ - gdt
name:    descriptor NAME, 7, DATA
THREAD   equ  $ - gdt
thread:  descriptor 0x30000, 0xFF, DATA
gdt_end:
