; The world in which every case starts: tables, tasks and stacks in pages 40h to 4Fh.
; Most of them straddle two pages, so that a sweep can take away half of one.

CR0_USUAL equ 0x60000011
CR0_TS  equ 8
CR0_WP  equ 0x10000
CR0_AM  equ 0x40000
CR0_PG  equ 0x80000000
VME     equ 1
PVI     equ 2
TF      equ 0x100
IF      equ 0x200
OF      equ 0x800
NT      equ 0x4000
RF      equ 0x10000
VM      equ 0x20000
AC      equ 0x40000
VIF     equ 0x80000
VIP     equ 0x100000
%define IOPL(n) ((n) << 12)

; Selectors that the harness needs.
CODE0   equ 0x08
CODE1   equ 0x11
CODE2   equ 0x1A
CODE3   equ 0x23
DATA0   equ 0x28
DATA1   equ 0x31
DATA2   equ 0x3A
DATA3   equ 0x43
HARNESS equ 0x48                        ; the harness's own task
RESCUE  equ 0x50                        ; the task that takes double faults
HOME    equ 0x58                        ; the task in which a case runs
HOME16  equ 0x60                        ; the same with a 16-bit TSS
LOCAL   equ 0x68                        ; its LDT
; Selectors for sweeps to change. They lie in the second page of the GDT.
CODE    equ 0x80
STACK   equ 0x88
DATA    equ 0x90
GATE    equ 0x98
TASK    equ 0xA0
TASK16  equ 0xA8
TASK_GATE equ 0xB0
TASK_LDT equ 0xB8
GDT_SIZE equ 0xC0
PAST_GDT equ GDT_SIZE
; The LDT has copies of four of them.
LOCAL_CODE equ 0x04
LOCAL_STACK equ 0x0C
LOCAL_DATA equ 0x14
LOCAL_TASK equ 0x1C
PAST_LDT equ 0x24

%define DONE int 0x1F
VECTOR  equ 0x20                        ; for sweeps to change; in the second page of the IDT

WORLD   equ 0x40000
GDT     equ 0x41000 - CODE
LDT     equ 0x42000
IDT     equ 0x44000 - VECTOR * 8
HOME_TSS equ 0x45000
HOME16_TSS equ 0x45100
RESCUE_TSS equ 0x45200
HARNESS_TSS equ 0x45300
TASK_TSS equ 0x47000 - 0x30
TASK16_TSS equ 0x47100
%ifndef HEADROOM
%define HEADROOM 8                      ; how far these two stacks reach into their upper page
%endif
TOP     equ 0x49000 + HEADROOM          ; the case's own stack
INNER_TOP equ 0x4B000 + HEADROOM        ; the stack of rings 1 and 2, and of other tasks
CATCH_TOP equ 0x4C800                   ; the stack of ring 0
BUFFER  equ 0x4E000 - 0x10
SETTINGS equ 0x4F000
DIRECTORY equ 0x50000
TABLE   equ 0x51000
SPARE_TABLE equ 0x52000
OTHER_DIRECTORY equ 0x53000
COPY    equ 0x100000                    ; how far above each region its copy is kept

REDIRECTION_MAP equ HOME_TSS + 0x68
IO_MAP  equ HOME_TSS + 0x88

; Parts of descriptors, gates and page tables.
%define LIMIT(selector) (GDT + (selector))
%define ACCESS(selector) (GDT + (selector) + 5)
%define SIZES(selector) (GDT + (selector) + 6)
%define BASE_BANK(selector) (GDT + (selector) + 4)
%define GATE_OFFSET(selector) (GDT + (selector))
%define GATE_SELECTOR(selector) (GDT + (selector) + 2)
%define GATE_COUNT(selector) (GDT + (selector) + 4)
%define IDT_OFFSET(vector) (IDT + (vector) * 8)
%define IDT_SELECTOR(vector) (IDT + (vector) * 8 + 2)
%define IDT_ACCESS(vector) (IDT + (vector) * 8 + 5)
%define PTE(address) (TABLE + ((address) >> 12) * 4)

struc tss
.link:  resd 1
.esp0:  resd 1
.ss0:   resd 1
.esp1:  resd 1
.ss1:   resd 1
.esp2:  resd 1
.ss2:   resd 1
.cr3:   resd 1
.eip:   resd 1
.eflags: resd 1
.eax:   resd 1
.ecx:   resd 1
.edx:   resd 1
.ebx:   resd 1
.esp:   resd 4
.es:    resd 1
.cs:    resd 1
.ss:    resd 1
.ds:    resd 1
.fs:    resd 1
.gs:    resd 1
.ldt:   resd 1
.trap:  resw 1
.map:   resw 1
endstruc

struc tss16
.link:  resw 1
.sp0:   resw 1
.ss0:   resw 1
.sp1:   resw 1
.ss1:   resw 3
.ip:    resw 1
.flags: resw 1
.ax:    resw 4
.sp:    resw 4
.es:    resw 1
.cs:    resw 1
.ss:    resw 1
.ds:    resw 1
.ldt:   resw 1
endstruc

; The registers with which a case starts.
START   equ HOME_TSS + tss.eip
FLAGS   equ HOME_TSS + tss.eflags
IN_EAX  equ HOME_TSS + tss.eax
IN_ECX  equ HOME_TSS + tss.ecx
IN_EDX  equ HOME_TSS + tss.edx
IN_EBX  equ HOME_TSS + tss.ebx
IN_ESP  equ HOME_TSS + tss.esp
START_CR0 equ SETTINGS
START_CR4 equ SETTINGS + 4
START_DR6 equ SETTINGS + 8
START_DR7 equ SETTINGS + 12
DEBUG_ADDRESS equ SETTINGS + 16
LAUNCH  equ SETTINGS + 32               ; far pointers
POINTER equ SETTINGS + 40
POINTER16 equ SETTINGS + 48
GDTR    equ SETTINGS + 56
IDTR    equ SETTINGS + 64

%macro DESCRIPTOR 4                     ; base, limit, access byte, G and D/B
        dw (%2) & 0xFFFF, (%1) & 0xFFFF
        db (%1) >> 16, %3, (%4) | (%2) >> 16, 0
%endmacro

%macro TASK_STATE 3                     ; EIP, ESP, the first of four register values
        dd 0xAAAA0000, CATCH_TOP, DATA0, INNER_TOP, DATA1, INNER_TOP, DATA2, DIRECTORY, %1, 2
        dd %3, %3 * 2, %3 * 3, %3 * 4, %2, 0, 0, 0
        dd 0xAAAA0000, 0xAAAA0000 + CODE0, 0xAAAA0000 + DATA0, 0xAAAA0000 + DATA0, 0xAAAA0000, 0xAAAA0000
        dd LOCAL
        dw 0, IO_MAP - HOME_TSS
%endmacro

%macro TASK_STATE_16 2                  ; IP, SP
        dw 0, CATCH_TOP - WORLD, SMALL0, INNER_TOP - WORLD, STACK + 1, INNER_TOP - WORLD, STACK + 2
        dw %1, 2, 1, 2, 3, 4, %2 - WORLD, 0, 0, 0
        dw 0, CODE0, SMALL0, DATA0, LOCAL
%endmacro

SMALL0  equ 0x70                        ; 16-bit stacks based at WORLD
SMALL3  equ 0x7B

gdt_template:
        dq 0
%assign n 0
%rep 8
        DESCRIPTOR 0, 0xFFFFF, (0x9B - (n >> 2) * 8) | (n & 3) << 5, 0xC0
%assign n n + 1
%endrep
        DESCRIPTOR HARNESS_TSS, 0x67, 0x89, 0
        DESCRIPTOR RESCUE_TSS, 0x67, 0x89, 0
        DESCRIPTOR HOME_TSS, 0xBF, 0x89, 0
        DESCRIPTOR HOME16_TSS, 0x2B, 0x81, 0
        DESCRIPTOR LDT, 0x1F, 0x82, 0
        DESCRIPTOR WORLD, 0xFFFF, 0x93, 0
        DESCRIPTOR WORLD, 0xFFFF, 0xF3, 0
ldt_template:
        DESCRIPTOR 0, 0xFFFF, 0x9A, 0x40
        DESCRIPTOR 0, 0xFFFFF, 0x92, 0x40
        DESCRIPTOR 0, 0xFFFFF, 0xF2, 0x40
        dw done, CODE, 0xEC00, 0
        DESCRIPTOR TASK_TSS, 0x67, 0xE9, 0
        DESCRIPTOR TASK16_TSS, 0x2B, 0xE1, 0
        dw 0, TASK, 0xE500, 0
        DESCRIPTOR LDT, 0x1F, 0x82, 0
local_task_template:
        DESCRIPTOR TASK_TSS, 0x67, 0xE9, 0

idt_template:
%assign n 0
%rep 32
%if n == 8
        dw 0, RESCUE, 0x8500, 0
%else
        dw handler_%[n], CODE0, 0xEE00, 0
%endif
%assign n n + 1
%endrep
        dw done, CODE, 0xEE00, 0

home_template:
        TASK_STATE done, TOP, 0
        times 0xC0 - tss_size db 0
home16_template:
        TASK_STATE_16 done, TOP
rescue_template:
        TASK_STATE handler_8, CATCH_TOP - 0x40, 0
task_template:
        TASK_STATE done, INNER_TOP, 0x1010101
task16_template:
        TASK_STATE_16 done, INNER_TOP
filler: times 0x100 db 0xAA
table_template:
%assign n 0
%rep 16
        dd WORLD + n * 0x1000 + 7
%assign n n + 1
%endrep
settings_template:
        dd CR0_USUAL, 0, 0, 0x400, 0, 0, 0, 0
        dd 0, HOME, done, CODE
        dw done, CODE, 0, 0
        dw GDT_SIZE - 1
        dd GDT
        dw 0, VECTOR * 8 + 7
        dd IDT
        dw 0
vector_template:
        dw done, 0

%macro REGION 3                         ; address, template, bytes
        dd %1, %2, (%3) / 4
%endmacro

regions:
        REGION GDT, gdt_template, GDT_SIZE
        REGION LDT, ldt_template, 0x18
        REGION LDT + 0x18, local_task_template, 8
        REGION IDT, idt_template, VECTOR * 8 + 8
        REGION HOME_TSS, home_template, 0xC0
        REGION HOME16_TSS, home16_template, tss16_size
        REGION RESCUE_TSS, rescue_template, tss_size
        REGION TASK_TSS, task_template, tss_size
        REGION TASK16_TSS, task16_template, tss16_size
        REGION TOP - 0x60, filler, 0xC0
        REGION INNER_TOP - 0xC0, filler, 0x100
        REGION CATCH_TOP - 0xC0, filler, 0xC0
        REGION BUFFER, filler, 0x20
        REGION SETTINGS, settings_template, 72
        REGION PTE(WORLD), table_template, 0x40
        REGION VECTOR * 4, vector_template, 4
%ifmacro MORE_REGIONS
        MORE_REGIONS
%endif
regions_end:

done:   DONE

; Maps the first megabyte to itself, for every ring, in two directories.
build_page_tables:
        mov edi, DIRECTORY
        mov ecx, 0x1000
        xor eax, eax
        rep stosd
        mov dword [DIRECTORY], TABLE + 0x27
        mov dword [OTHER_DIRECTORY], TABLE + 0x27
        mov edi, TABLE
        mov eax, 0x67
.page:  stosd
        add eax, 0x1000
        cmp eax, 0x100000
        jb .page
        ret

V86     equ 4

; APPLY routines. These give a task the code, stack and data of ring EAX, or make it V86.
task_ring:
        mov edi, TASK_TSS
        jmp set_ring
ring:   mov edi, HOME_TSS
set_ring:
        cmp eax, V86
        je .v86
        imul eax, 9
        add eax, CODE0
        mov [edi + tss.cs], ax
        add eax, DATA0 - CODE0
        mov [edi + tss.ss], ax
        mov [edi + tss.ds], ax
        ret
.v86:   or dword [edi + tss.eflags], VM
        mov word [edi + tss.cs], 0
        mov word [edi + tss.ss], WORLD >> 4
        mov word [edi + tss.ds], WORLD >> 4
        mov word [edi + tss.es], 0x1111
        mov word [edi + tss.fs], 0x2222
        mov word [edi + tss.gs], 0x3333
        ret

; Makes STACK a 16-bit stack based at WORLD, with limit EAX.
small_stack:
        mov [LIMIT(STACK)], ax
        mov byte [BASE_BANK(STACK)], WORLD >> 16
        mov byte [SIZES(STACK)], 0
        ret

; Gives STACK the 20-bit limit in EAX.
stack_limit:
        mov [LIMIT(STACK)], ax
        shr eax, 16
        and byte [SIZES(STACK)], 0xF0
        or [SIZES(STACK)], al
        ret

; Runs the case in the 16-bit task, in the ring (0 or 3) and at the start that HOME has by now.
in_16_bit_task:
        mov word [LAUNCH + 4], HOME16
        mov ax, [START]
        mov [HOME16_TSS + tss16.ip], ax
        mov ax, [FLAGS]
        mov [HOME16_TSS + tss16.flags], ax
        cmp word [HOME_TSS + tss.cs], CODE3
        jne .done
        mov word [HOME16_TSS + tss16.cs], CODE3
        mov word [HOME16_TSS + tss16.ss], SMALL3
        mov word [HOME16_TSS + tss16.ds], DATA3
.done:  ret

; Each turns paging on, with WP, and takes a right from the page of the address in EAX.
absent: mov cl, ~1
        jmp restrict
read_only:
        mov cl, ~2
        jmp restrict
supervisor:
        mov cl, ~4
restrict:
        shr eax, 12
        and [TABLE + eax * 4], cl
        or dword [START_CR0], CR0_PG | CR0_WP
        ret

; Sets both far pointers' selector.
aim:    mov [POINTER + 4], ax
        mov [POINTER16 + 2], ax
        ret
