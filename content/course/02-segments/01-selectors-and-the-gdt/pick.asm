; One offset, several segments.
%include "flat.inc"

main:    lldt ax                ; 0: no local table
         mov  ax, 0x30
first:   mov  fs, ax
read1:   mov  ebx, [fs:0]

         mov  ax, 0x43
second:  mov  fs, ax
read2:   mov  ecx, [fs:0]

         catch nothing
         mov  ax, 0x48
beyond:  mov  fs, ax

nothing: catch last
         xor  eax, eax
null:    mov  fs, ax
use:     mov  edx, [fs:0]

last:    catch done
choose:  mov  ax, 7
         mov  fs, ax
         mov  esi, [fs:0]
done:    finish

apples:  dd   0xAAAA
berries: dd   0xBBBB
cherries: dd  0xCCCC

gdt:     flat_segments          ; entries 0 to 5
fruit:   descriptor address(apples), 3, DATA | RING3
         descriptor address(berries), 3, DATA | RING3
         descriptor address(cherries), 3, DATA | RING3
gdt_end:
