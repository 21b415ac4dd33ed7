; Moves one descriptor along the rows of a matrix in extended memory, and prints the trace through DOS.
.386p
descr   struc
limit   dw 0
base_l  dw 0
base_m  db 0
attr_1  db 0
attr_2  db 0
base_h  db 0
descr   ends

N       = 12                            ; the matrix is N x N words
MATRIX  = 200000h

data    segment use16
gdt_null  descr <>
gdt_data  descr <data_size-1,,,92h>     ; selector 8
gdt_code  descr <code_size-1,,,98h>     ; selector 16
gdt_stack descr <255,,,92h>             ; selector 24
gdt_row   descr <2*N-1,,,92h>           ; selector 32
gdt_size  = $-gdt_null
pdescr  df 0
trace   dw 0
msg     db 'Trace = '
result  db '     ',13,10,'$'
data_size = $-gdt_null
data    ends

text    segment use16
        assume cs:text, ds:data, ss:stk
begin   label byte

; Puts the address in EAX into the descriptor at BX.
setbase proc
        mov [bx].base_l,ax
        shr eax,16
        mov [bx].base_m,al
        mov [bx].base_h,ah
        ret
setbase endp

; Makes ES the row whose number is in SI.
getrow  proc
        movzx eax,si
        imul eax,2*N
        add eax,MATRIX
        mov bx,offset gdt_row
        call setbase
        mov ax,32
        mov es,ax
        ret
getrow  endp

main    proc
        mov ax,data
        mov ds,ax
        movzx eax,ax
        shl eax,4
        mov dword ptr pdescr+2,eax
        mov word ptr pdescr,gdt_size-1
        mov bx,offset gdt_data
        call setbase
        xor eax,eax
        mov ax,cs
        shl eax,4
        mov bx,offset gdt_code
        call setbase
        xor eax,eax
        mov ax,ss
        shl eax,4
        mov bx,offset gdt_stack
        call setbase
        lgdt pdescr

        cli
        mov al,80h                      ; no NMI
        out 70h,al
        mov eax,cr0
        or eax,1
        mov cr0,eax
        db 0EAh
        dw offset continue
        dw 16
continue:
        mov ax,8
        mov ds,ax
        mov ax,24
        mov ss,ax

; a[i,j] = (i+1)*(j+2)
        cld
        xor si,si
fill:   call getrow
        xor di,di
        lea dx,[si+1]
        mov ax,dx
        mov cx,N
cell:   add ax,dx
        stosw
        loop cell
        inc si
        cmp si,N
        jb fill

        xor si,si
diag:   call getrow
        mov di,si
        shl di,1
        mov ax,es:[di]
        add trace,ax
        inc si
        cmp si,N
        jne diag

; Real mode needs limits of 64 KB in the shadow registers.
        mov gdt_data.limit,0FFFFh
        mov gdt_code.limit,0FFFFh
        mov gdt_stack.limit,0FFFFh
        push ds
        pop ds
        push ss
        pop ss
        push ds
        pop es
        db 0EAh
        dw offset go
        dw 16
go:     mov eax,cr0
        and eax,0FFFFFFFEh
        mov cr0,eax
        db 0EAh
        dw offset return
        dw text
return: mov ax,data
        mov ds,ax
        mov ax,stk
        mov ss,ax
        xor al,al
        out 70h,al
        sti

        mov ax,trace
        mov di,offset result+4
        mov cx,10
conv:   xor dx,dx
        div cx
        add dl,'0'
        mov [di],dl
        dec di
        or ax,ax
        jnz conv
        mov ah,9
        mov dx,offset msg
        int 21h
        mov ax,4C00h
        int 21h
main    endp
code_size = $-begin
text    ends

stk     segment stack use16
        db 256 dup (?)
stk     ends
        end main
