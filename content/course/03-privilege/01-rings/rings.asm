; Who may load which data segment?
%include "flat.inc"

main:    mov  ax, USER_DATA | 3
outward: mov  gs, ax

         catch secret
stack:   mov  ss, ax

secret:  mov  ax, KERNEL_DATA
         mov  fs, ax
descend: enter_ring3 user

user:    catch notice
         mov  ax, KERNEL_DATA
inward:  mov  es, ax

notice:  catch done
         mov  ax, BOARD | 3
         mov  es, ax
read:    mov  ebx, [es:0]
deface:  mov  dword [es:0], 0
done:    finish

news:    dd   0x600D

gdt:     flat_segments
BOARD    equ  $ - gdt
RIGHTS   equ  DATA | RING0
         descriptor address(news), 3, RIGHTS
gdt_end:
