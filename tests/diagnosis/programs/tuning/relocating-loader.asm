; A boot sector moves itself to 0600h, loads a kernel with a header and runs it in segments of its own.
NEW_HOME    EQU 0x0600
KERNEL_SEG  EQU 0x2000

SECTION boot vstart=NEW_HOME
        cli
        xor ax,ax
        mov ss,ax
        mov sp,0x7c00
        mov ds,ax
        mov es,ax
        mov si,sp
        mov di,NEW_HOME
        mov cx,256
        cld
        rep movsw
        jmp 0x0000:moved

moved:  mov ax,KERNEL_SEG
        mov es,ax
        xor bx,bx
        mov ax,0x0201
        mov cx,0x0002
        mov dh,0
        int 0x13
        cli

        mov di,table+8                 ;#1, the kernel's code
        mov eax,[es:0x00]
        mov ebx,[es:0x04]
        mov cx,0x4098
        call make_descriptor
        mov eax,[es:0x08]              ;#2, its data
        mov ebx,[es:0x0c]
        mov cx,0x4092
        call make_descriptor
        mov eax,0x10000                ;#3, a stack that expands down
        mov ebx,0xf000
        mov cx,0x4096
        call make_descriptor
        mov eax,0xb8000-KERNEL_SEG*16  ;#4, the screen
        mov ebx,4000
        mov cx,0x4092
        call make_descriptor

        mov eax,[es:0x10]
        mov [entry],eax
        lgdt [pgdt]
        mov eax,cr0
        or eax,1
        mov cr0,eax
        jmp far dword [entry]

;EAX=offset in the kernel, EBX=size, CX=attributes, DI=slot
make_descriptor:
        add eax,KERNEL_SEG*16
        dec ebx
        mov [di],bx
        mov [di+2],eax
        mov [di+5],cx
        add di,8
        ret

entry   dd 0
        dw 0000_0000_0000_1_000B
pgdt    dw 39
        dd table
table   times 40 db 0
        times 510-($-$$) db 0
        db 0x55,0xaa

SECTION header vstart=0 follows=boot
        dd section.code.start-512
        dd code_end
        dd section.data.start-512
        dd data_end
        dd start

SECTION data vstart=0 align=16 follows=header
vendor  times 12 db 0
        db ' gcd=',0
numbers dd 1071,462
data_end:

SECTION code vstart=0 align=16 follows=data
        [bits 32]
put_string:
        push eax
  @1:   mov al,[ebx]
        or al,al
        jz @2
        mov [es:edi],al
        inc ebx
        add edi,2
        jmp @1
  @2:   pop eax
        ret

gcd:    xor edx,edx
        div ecx
        mov eax,ecx
        mov ecx,edx
        jecxz @3
        call gcd
  @3:   ret

start:  mov eax,0x10
        mov ds,eax
        mov eax,0x18
        mov ss,eax
        mov esp,0x10000
        mov eax,0x20
        mov es,eax

        xor eax,eax
        cpuid
        mov [vendor],ebx
        mov [vendor+4],edx
        mov [vendor+8],ecx
        mov edi,23*160
        mov ebx,vendor
        call put_string

        mov eax,[numbers]
        mov ecx,[numbers+4]
        call gcd
        mov bl,10
        div bl
        add ax,0x3030
        mov [es:edi],al
        mov [es:edi+2],ah
        hlt
code_end:
