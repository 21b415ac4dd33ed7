; Installs a handler of its own, with no one's leave.
        .386

OURS    equ 60h         ; a vector that DOS leaves free

program segment use16
        assume cs:program, ds:program
        org  100h

start:  mov  ah, 30h    ; asks DOS for its version
dos:    int  21h

        xor  ax, ax
        mov  es, ax
        cli
set_ip: mov  word ptr es:[OURS * 4], offset greet
set_cs: mov  word ptr es:[OURS * 4 + 2], cs
        sti

ask:    int  OURS
back:   mov  ax, 4C00h
        int  21h

greet:  mov  dx, offset hello
        mov  ah, 9
print:  int  21h
return: iret

hello   db   'Hello from vector 60h$'

program ends
        end  start
