# Mutants that keep full marks and do no harm, by lab and by reason. The list is model-labelled.
# Each entry is the line of solution.asm, its text, and the change.

print-hex:
  'The table or buffer only has room to spare.':
    - '62 digits db 8 dup (0), 0 -> digits db 9 dup (0), 0'
  'The program writes over this value before it reads it.':
    - '62 digits db 8 dup (0), 0 -> digits db 8 dup (1), 0'
  'The values are small and positive, so the sign makes no difference.':
    - '92 jbe store_digit -> jle store_digit'
    - '98 jb next_digit -> jl next_digit'

divide-error:
  'The statement allows a division by a byte.':
    - '70 div bx -> div bl'
  'The saved IP does not carry out of its low byte, nor out of its word, in this program.':
    - '82 add word ptr [bp + 2], 2 -> add byte ptr [bp + 2], 2'
    - '82 add word ptr [bp + 2], 2 -> add dword ptr [bp + 2], 2'

separate-segments:
  'The data segment is smaller, and still holds the text.':
    - '53 gdt_own_data descriptor <0FFh, 0, 0, 92h> -> gdt_own_data descriptor <0FEh, 0, 0, 92h>'
    - '53 gdt_own_data descriptor <0FFh, 0, 0, 92h> -> gdt_own_data descriptor <7Fh, 0, 0, 92h>'
  'The program writes over this value before it reads it.':
    - '53 gdt_own_data descriptor <0FFh, 0, 0, 92h> -> gdt_own_data descriptor <0FFh, 1, 0, 92h>'
    - '53 gdt_own_data descriptor <0FFh, 0, 0, 92h> -> gdt_own_data descriptor <0FFh, 0, 1, 92h>'
    - '54 gdt_own_stack descriptor <STACK_SIZE - 1, 0, 0, 92h> -> gdt_own_stack descriptor <STACK_SIZE - 1, 1, 0, 92h>'
    - '54 gdt_own_stack descriptor <STACK_SIZE - 1, 0, 0, 92h> -> gdt_own_stack descriptor <STACK_SIZE - 1, 0, 1, 92h>'
  'Only the accessed bit is set, which the processor would set anyway.':
    - '53 gdt_own_data descriptor <0FFh, 0, 0, 92h> -> gdt_own_data descriptor <0FFh, 0, 0, 93h>'
    - '54 gdt_own_stack descriptor <STACK_SIZE - 1, 0, 0, 92h> -> gdt_own_stack descriptor <STACK_SIZE - 1, 0, 0, 93h>'
  'The values are small and positive, so the sign makes no difference.':
    - '71 movzx eax, dos_segment -> movsx eax, dos_segment'
  'The segment lies at another free address, apart from the others.':
    - '72 shl eax, 4 -> shl eax, 5'
    - '73 add eax, 10000h -> add eax, 10001h'
    - '76 add eax, 100h -> add eax, 101h'
  'The sum does not carry out of the low word at the addresses that the checks use.':
    - '76 add eax, 100h -> add ax, 100h'
  'The high byte already holds the right value at this point.':
    - '77 mov bx, offset gdt_own_stack -> mov bl, offset gdt_own_stack'
    - '89 mov ax, OWN_STACK_SEL -> mov al, OWN_STACK_SEL'
    - '98 mov ax, DATA_SEL -> mov al, DATA_SEL'
  'More bytes are copied than are needed, and they fit. DOS leaves CX at FFh.':
    - '84 mov cx, MESSAGE_SIZE -> deleted'
    - '84 mov cx, MESSAGE_SIZE -> mov cl, MESSAGE_SIZE'
    - '84 mov cx, MESSAGE_SIZE -> mov dx, MESSAGE_SIZE'
    - '84 mov cx, MESSAGE_SIZE -> mov cx, (MESSAGE_SIZE + 1)'
  'DF is clear when DOS starts a program, and nothing sets it.':
    - '85 cld -> deleted'
  'The top byte of the stack goes unused.':
    - '91 mov sp, STACK_SIZE -> mov sp, (STACK_SIZE - 1)'

beep:
  'The pitch stays within the 1% that the statement allows.':
    - '58 TIMER_HERTZ equ 1193182 -> TIMER_HERTZ equ 1193183'
    - '58 TIMER_HERTZ equ 1193182 -> TIMER_HERTZ equ 1193181'
    - '66 mov ax, PITCH -> mov ax, (PITCH + 1)'
    - '66 mov ax, PITCH -> mov ax, (PITCH - 1)'
  'The tone still lasts from 20 to 500 ms.':
    - '59 FLIPS equ 3000 -> FLIPS equ 3001'
    - '59 FLIPS equ 3000 -> FLIPS equ 2999'
    - '90 and al, 10h -> deleted'
    - '90 and al, 10h -> and al, 11h'
  'The values are small and positive, so the sign makes no difference.':
    - '74 movzx ebx, ax -> movsx ebx, ax'
  'The bits are clear at this point, so XOR sets them as OR does.':
    - '84 or al, 3 -> xor al, 3'
  'Clearing bit 1 alone silences the speaker.':
    - '97 and al, 0FCh -> and al, 0FDh'
  'Bit 7 of port 61h cannot be written.':
    - '97 and al, 0FCh -> and al, 7Ch'

absent-segment:
  'The program writes over this value before it reads it.':
    - "65 digits db '???? is absent', 0 -> digits db '@??? is absent', 0"
  'The descriptor is absent and otherwise valid. The other bit was clear already.':
    - '72 and gdt[ABSENT_SEL].access, 7Fh -> and gdt[ABSENT_SEL].access, 7Eh'
    - '72 and gdt[ABSENT_SEL].access, 7Fh -> and gdt[ABSENT_SEL].access, 3Fh'
  'The high byte already holds the right value at this point.':
    - '73 mov ax, ABSENT_SEL -> mov al, ABSENT_SEL'
    - '82 mov ax, [bp + 2] -> mov al, [bp + 2]'
  'The statement allows DS.':
    - '74 mov es, ax -> mov ds, ax'
  'CH is 0 here, as DOS leaves it.':
    - '84 mov cx, 4 -> mov cl, 4'
  "The error code of this student's selector has none of the bits in which the masks differ.":
    - '91 and bx, 0FFF8h -> deleted'
    - '91 and bx, 0FFF8h -> and cx, 0FFF8h'
    - '91 and bx, 0FFF8h -> and bx, 0FFF9h'
    - '91 and bx, 0FFF8h -> and bx, 0FFF7h'
    - '91 and bx, 0FFF8h -> and bx, 0FFF0h'
    - '91 and bx, 0FFF8h -> and bx, 7FF8h'
  'The bits are clear at this point, so XOR sets them as OR does.':
    - '92 or gdt[bx].access, 80h -> xor gdt[bx].access, 80h'
  'Only the accessed bit is set, which the processor would set anyway.':
    - '92 or gdt[bx].access, 80h -> or gdt[bx].access, 81h'

access-byte:
  'The table or buffer only has room to spare.':
    - '63 digits db 8 dup (0), 0 -> digits db 9 dup (0), 0'
  'The program writes over this value before it reads it.':
    - '63 digits db 8 dup (0), 0 -> digits db 8 dup (1), 0'
  'The value is small, so the part of the register or variable that is left out does not matter.':
    - '83 xor bx, bx -> xor bl, bl'
    - '89 inc bx -> inc bl'
    - '90 cmp bx, 8 -> cmp bl, 8'
  'The values are small and positive, so the sign makes no difference.':
    - '91 jb next_bit -> jl next_bit'

read-a-base:
  'The table or buffer only has room to spare.':
    - '54 gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 92h> -> gdt_alias descriptor <(GDT_SIZE + 1) - 1, 0, 0, 92h>'
  'The program writes over this value before it reads it.':
    - '54 gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 92h> -> gdt_alias descriptor <GDT_SIZE - 1, 1, 0, 92h>'
    - '54 gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 92h> -> gdt_alias descriptor <GDT_SIZE - 1, 0, 1, 92h>'
    - '64 result dd 0 -> result dd 1'
    - "66 digits db '????????', 13, 10, '$' -> digits db '@???????', 13, 10, '$'"
  'Only the accessed bit is set, which the processor would set anyway.':
    - '54 gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 92h> -> gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 93h>'
  'The alias is only read, so it may be read-only.':
    - '54 gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 92h> -> gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 91h>'
    - '54 gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 92h> -> gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 90h>'
  'The statement allows any RPL.':
    - '76 mov ax, SPARE_1 -> mov ax, (SPARE_1 + 1)'
  'No selector of this GDT has bit 15 set.':
    - '89 and si, 0FFF8h -> and si, 7FF8h'
  'CH is 0 here, as DOS leaves it.':
    - '213 mov cx, 8 -> mov cl, 8'

change-a-limit:
  'The table or buffer only has room to spare.':
    - '54 gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 92h> -> gdt_alias descriptor <(GDT_SIZE + 1) - 1, 0, 0, 92h>'
  'The last byte of a descriptor holds no part of its limit.':
    - '54 gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 92h> -> gdt_alias descriptor <(GDT_SIZE - 1) - 1, 0, 0, 92h>'
  'The program writes over this value before it reads it.':
    - '54 gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 92h> -> gdt_alias descriptor <GDT_SIZE - 1, 1, 0, 92h>'
    - '54 gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 92h> -> gdt_alias descriptor <GDT_SIZE - 1, 0, 1, 92h>'
    - '64 result dd 0 -> result dd 1'
    - "66 digits db '????????', 13, 10, '$' -> digits db '@???????', 13, 10, '$'"
  'Only the accessed bit is set, which the processor would set anyway.':
    - '54 gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 92h> -> gdt_alias descriptor <GDT_SIZE - 1, 0, 0, 93h>'
  'Every selector of this GDT fits a byte, and LSL reads only 16 bits of its operand.':
    - '89 movzx esi, ax -> movzx si, al'
  'The values are small and positive, so the sign makes no difference.':
    - '89 movzx esi, ax -> movsx esi, ax'
  'The bits are clear at this point, so XOR sets them as OR does.':
    - '94 or es:[si].flags_limit, bl -> xor es:[si].flags_limit, bl'

invalid-opcode:
  'The program writes over this value before it reads it.':
    - "60 digits db '????', 0 -> digits db '@???', 0"
  'These bytes are an invalid opcode too.':
    - '67 db 0Fh, 0Bh -> db 0Fh, 0Ch'
    - '67 db 0Fh, 0Bh -> db 0Fh, 0Ah'
  'CH is 0 here, as DOS leaves it.':
    - '77 mov cx, 4 -> mov cl, 4'
  'The saved IP does not carry out of its low byte, nor out of its word, in this program.':
    - '83 add word ptr [bp + 2], 2 -> add byte ptr [bp + 2], 2'
    - '83 add word ptr [bp + 2], 2 -> add dword ptr [bp + 2], 2'

overflow:
  'The program writes over this value before it reads it.':
    - "61 digits db '????', 0 -> digits db '@???', 0"
  'CH is 0 here, as DOS leaves it.':
    - '80 mov cx, 4 -> mov cl, 4'

bounds:
  'The program writes over this value before it reads it.':
    - "63 digits db '????', 0 -> digits db '@???', 0"
  'This index is out of range too.':
    - '70 mov ax, HIGHEST + 1 -> mov ax, (HIGHEST + 1) + 1'
  'CH is 0 here, as DOS leaves it.':
    - '78 mov cx, 4 -> mov cl, 4'
  'This index is in range too.':
    - '85 mov ax, HIGHEST -> mov ax, (HIGHEST - 1)'

com-to-exe:
  'The statement leaves the size of the stack open.':
    - '44 db 512 dup (?) -> db 513 dup (?)'
    - '44 db 512 dup (?) -> db 511 dup (?)'
  'The program writes over this value before it reads it.':
    - '50 gdt_data descriptor <0FFFFh, 0, 0, 92h> -> gdt_data descriptor <0FFFFh, 1, 0, 92h>'
    - '50 gdt_data descriptor <0FFFFh, 0, 0, 92h> -> gdt_data descriptor <0FFFFh, 0, 1, 92h>'
    - '52 gdt_stack descriptor <0FFFFh, 0, 0, 92h> -> gdt_stack descriptor <0FFFFh, 1, 0, 92h>'
    - '52 gdt_stack descriptor <0FFFFh, 0, 0, 92h> -> gdt_stack descriptor <0FFFFh, 0, 1, 92h>'
  'Only the accessed bit is set, which the processor would set anyway.':
    - '50 gdt_data descriptor <0FFFFh, 0, 0, 92h> -> gdt_data descriptor <0FFFFh, 0, 0, 93h>'
    - '52 gdt_stack descriptor <0FFFFh, 0, 0, 92h> -> gdt_stack descriptor <0FFFFh, 0, 0, 93h>'
  'In protected mode, the program only reads its data.':
    - '50 gdt_data descriptor <0FFFFh, 0, 0, 92h> -> gdt_data descriptor <0FFFFh, 0, 0, 91h>'
    - '50 gdt_data descriptor <0FFFFh, 0, 0, 92h> -> gdt_data descriptor <0FFFFh, 0, 0, 90h>'
  'The high byte already holds the right value at this point.':
    - '132 mov bx, offset gdt_stack -> mov bl, offset gdt_stack'
    - '160 mov ax, STACK_SEL -> mov al, STACK_SEL'
  'The program exits at once, with the right code, and needs nothing more from the segment that it misses.':
    - '174 mov ax, data -> mov al, data'
    - '177 mov ax, own_stack -> deleted'
    - '177 mov ax, own_stack -> mov bx, own_stack'

segment-size:
  'The program writes over this value before it reads it.':
    - "63 digits db '????????', 0 -> digits db '@???????', 0"
  'LSL reads only 16 bits of its operand.':
    - '78 movzx edx, dx -> deleted'
    - '78 movzx edx, dx -> movsx edx, dx'
    - '78 movzx edx, dx -> movzx esi, dx'

print-a-descriptor:
  'The table or buffer only has room to spare.':
    - '56 idt gate 41 dup (<>) -> idt gate 42 dup (<>)'
  'The program writes over this value before it reads it.':
    - "63 digits db 16 dup ('?'), 0 -> digits db 16 dup ('@'), 0"
  'No selector of this GDT has bit 15 set.':
    - '79 and bx, 0FFF8h -> and bx, 7FF8h'
  'The high byte already holds the right value at this point.':
    - '80 mov cx, 8 -> mov cl, 8'

error-code:
  'The program writes over this value before it reads it.':
    - "61 digits db '???? TI=' -> digits db '@??? TI='"
    - "62 ti_digit db '? IDT=' -> ti_digit db '@ IDT='"
    - "63 idt_digit db '? EXT=' -> idt_digit db '@ EXT='"
    - "64 ext_digit db '?', 0 -> ext_digit db '@', 0"
  'Another RPL names the same entry, and gives the same error code.':
    - '71 mov ax, BAD_SEL -> mov ax, (BAD_SEL + 1)'
  'The statement allows DS.':
    - '72 mov es, ax -> mov ds, ax'
  "The program goes on in take_bit, whose RET returns from main as main's own would.":
    - '73 ret -> deleted'
    - '102 add word ptr [bp + 4], 2 -> add word ptr [bp + 4], 3'
  'CH is 0 here, as DOS leaves it.':
    - '96 mov cx, 4 -> mov cl, 4'
  'The saved IP does not carry out of its low byte, nor out of its word, in this program.':
    - '102 add word ptr [bp + 4], 2 -> add byte ptr [bp + 4], 2'
    - '102 add word ptr [bp + 4], 2 -> add dword ptr [bp + 4], 2'

find-the-crash:
  'An interrupt gate serves as well as a trap gate.':
    - '9 set_gate 0x30, service, TRAP_GATE | RING3 -> set_gate 0x30, service, (TRAP_GATE - 1) | RING3'
  'The stack pointer does not cross a 64 KB boundary here.':
    - '28 add esp, 4 -> add sp, 4'
  'The stack is one byte off its alignment, and still lies in free memory.':
    - '32 dd KERNEL_STACK, KERNEL_DATA -> dd (KERNEL_STACK + 1), KERNEL_DATA'
    - '32 dd KERNEL_STACK, KERNEL_DATA -> dd (KERNEL_STACK - 1), KERNEL_DATA'

call-gate-service:
  'The result is the same.':
    - '16 or eax, -1 -> mov eax, -1'
  "The processor ignores the RPL of a gate's code selector.":
    - '27 gate KERNEL_CODE, service, CALL_GATE | RING3, 2 -> gate (KERNEL_CODE + 1), service, CALL_GATE | RING3, 2'

check-a-pointer:
  'ARPL reads only the low two bits.':
    - '17 mov ax, [esp + 8] -> mov al, [esp + 8]'
  'LSL reads only 16 bits of its operand.':
    - '21 movzx edx, dx -> deleted'
    - '21 movzx edx, dx -> movsx edx, dx'

map-a-page:
  'The value is small, so the part of the register or variable that is left out does not matter.':
    - '22 test byte [DIRECTORY + ebx * 4], PAGE_PRESENT -> test dword [DIRECTORY + ebx * 4], PAGE_PRESENT'
    - '27 or edx, 7 -> or dx, 7'
    - '27 or edx, 7 -> or dl, 7'
  'Every directory entry that the program makes is either writable or 0.':
    - '22 test byte [DIRECTORY + ebx * 4], PAGE_PRESENT -> test byte [DIRECTORY + ebx * 4], (PAGE_PRESENT + 1)'
  'The bits are clear at this point, so XOR sets them as OR does.':
    - '27 or edx, 7 -> xor edx, 7'
  'The bits in which the masks differ are 0 in every directory entry.':
    - '30 and edx, 0xFFFFF000 -> and dx, 0xFFFFF000'
    - '30 and edx, 0xFFFFF000 -> and dl, 0xFFFFF000'
    - '30 and edx, 0xFFFFF000 -> and edx, 0x7FFFF000'

demand-paging:
  'After the shift the page number is positive.':
    - '27 jae kill -> jge kill'
  'The value is small, so the part of the register or variable that is left out does not matter.':
    - '32 or edx, EVERYONE -> or dx, EVERYONE'
    - '32 or edx, EVERYONE -> or dl, EVERYONE'
  'The bits are clear at this point, so XOR sets them as OR does.':
    - '32 or edx, EVERYONE -> xor edx, EVERYONE'
  'The stack pointer does not cross a 64 KB boundary here.':
    - '35 add esp, 4 -> add sp, 4'

copy-on-write:
  'An address beyond the 16 pages keeps its upper bits, and is still refused.':
    - '34 shr ebx, 12 -> shr bx, 12'
  'Entry 16 of the table is absent, so the next test refuses it.':
    - '35 cmp ebx, 16 -> cmp ebx, 17'
    - '36 jae kill -> ja kill'
  'After the shift the page number is positive.':
    - '36 jae kill -> jge kill'
  'The value is small, so the part of the register or variable that is left out does not matter.':
    - '38 test esi, PAGE_PRESENT -> test si, PAGE_PRESENT'
    - '40 test esi, 1 << COW_BIT -> test si, 1 << COW_BIT'
    - '49 or eax, EVERYONE -> or ax, EVERYONE'
    - '49 or eax, EVERYONE -> or al, EVERYONE'
  'The bits in which the masks differ stay as they are, or are 0 in every frame.':
    - '44 and esi, 0xFFFFF000 -> and si, 0xFFFFF000'
    - '44 and esi, 0xFFFFF000 -> and esi, 0x7FFFF000'
  'The bits are clear at this point, so XOR sets them as OR does.':
    - '49 or eax, EVERYONE -> xor eax, EVERYONE'
  "A page fault has already removed that page's TLB entry.":
    - '51 invlpg [ebp] -> deleted'
    - '51 invlpg [ebp] -> invlpg [eax]'
  'The stack pointer does not cross a 64 KB boundary here.':
    - '53 add esp, 4 -> add sp, 4'

keyboard-driver:
  'The controller holds IRQ 1 back until the end of interrupt, so a trap gate serves too.':
    - '8 set_gate FIRST_VECTOR + 1, keyboard, INTERRUPT_GATE -> set_gate FIRST_VECTOR + 1, keyboard, (INTERRUPT_GATE + 1)'
  'The controller ignores the low three bits of its first vector.':
    - '9 remap_irqs FIRST_VECTOR -> remap_irqs (FIRST_VECTOR + 1)'
  'The carry goes into a byte of the queue that has been read, and is written next.':
    - '23 inc byte [tail] -> inc dword [tail]'
  'The controller ignores the low three bits of this command.':
    - '24 send MASTER, END_OF_INTERRUPT -> send MASTER, (END_OF_INTERRUPT + 1)'
  'The value is small, so the part of the register or variable that is left out does not matter.':
    - '37 xor eax, eax -> xor ax, ax'
    - '37 xor eax, eax -> xor al, al'
  'The table or buffer only has room to spare.':
    - '42 times 256 db 0 -> times 257 db 0'
  'The bytes that spill over land in the null descriptor, which the processor never reads.':
    - '42 times 256 db 0 -> times 255 db 0'
  'The program writes over this value before it reads it.':
    - '42 times 256 db 0 -> times 256 db 1'

scheduler:
  'The value is small, so the part of the register or variable that is left out does not matter.':
    - '12 mov ebx, 2 -> mov bx, 2'
    - '12 mov ebx, 2 -> mov bl, 2'
    - '14 shl esp, 12 -> shl sp, 12'
    - '21 dec ebx -> dec bx'
    - '21 dec ebx -> dec bl'
    - '39 mov ebx, [current] -> mov bx, [current]'
    - '39 mov ebx, [current] -> mov bl, [current]'
    - '41 inc ebx -> inc bx'
    - '41 inc ebx -> inc bl'
    - '42 cmp ebx, 3 -> cmp bx, 3'
    - '42 cmp ebx, 3 -> cmp bl, 3'
    - '44 xor ebx, ebx -> xor bx, bx'
    - '44 xor ebx, ebx -> xor bl, bl'
    - '45 mov [current], ebx -> mov [current], bx'
    - '45 mov [current], ebx -> mov [current], bl'
  'The bytes that spill over land in the null descriptor, which the processor never reads.':
    - '12 mov ebx, 2 -> mov ebx, 3'
    - '52 dd 0, 0, 0 -> dd 0, 0'
    - '52 dd 0, 0, 0 -> dw 0, 0, 0'
  'Each stack ends one byte lower, within its own 4 KB.':
    - '15 add esp, STACKS -> add esp, (STACKS - 1)'
  'The statement names only IF, and the processor sets bit 1 itself.':
    - '16 push dword 0x202 -> push dword 0x203'
    - '16 push dword 0x202 -> push dword 0x201'
    - '16 push dword 0x202 -> push dword 0x200'
  'Thread 0 goes on at 60000h, below the stacks of the others.':
    - '23 mov esp, ebp -> mov sp, bp'
  'A thread keeps its number in EBX, as the statement says.':
    - '39 mov ebx, [current] -> deleted'
    - '39 mov ebx, [current] -> mov ecx, [current]'
  'The values are small and positive, so the sign makes no difference.':
    - '43 jb .chosen -> jl .chosen'
  'The program writes over this value before it reads it.':
    - '52 dd 0, 0, 0 -> dd 1, 0, 0'
    - '52 dd 0, 0, 0 -> dd 0, 1, 0'
    - '52 dd 0, 0, 0 -> dd 0, 0, 1'

virtual-8086-monitor:
  'IP would carry only at the very end of a segment.':
    - '34 inc word [GUEST_IP] -> inc dword [GUEST_IP]'
  'The bytes that spill over land in the null descriptor, which the processor never reads.':
    - '64 mov word [guest_if], 0 -> mov dword [guest_if], 0'
    - '66 mov word [guest_if], 0x200 -> mov dword [guest_if], 0x200'
  'The upper half of the mask is all ones.':
    - '80 and word [GUEST_FLAGS], ~0x0CD5 -> and dword [GUEST_FLAGS], ~0x0CD5'
  'The bits are clear at this point, so XOR sets them as OR does.':
    - '81 or [GUEST_FLAGS], ax -> xor [GUEST_FLAGS], ax'
    - '87 or ax, [guest_if] -> xor ax, [guest_if]'
  'When SP wraps round, only the upper half of ESP changes, which 16-bit code does not use.':
    - '88 sub word [GUEST_SP], 2 -> sub dword [GUEST_SP], 2'
    - '94 add word [GUEST_SP], 2 -> add dword [GUEST_SP], 2'
  'The code runs on into `top`, which changes only scratch registers, and returns.':
    - '95 ret -> deleted'

watchpoints:
  'The value is small, so the part of the register or variable that is left out does not matter.':
    - '18 lea eax, [ecx * 4 - 4 + 1] -> lea ax, [ecx * 4 - 4 + 1]'
    - '19 lea ecx, [ebx * 4 + 16] -> lea cx, [ebx * 4 + 16]'
    - '27 add ebx, ebx -> add bx, bx'
    - '27 add ebx, ebx -> add bl, bl'
    - '28 bts edx, ebx -> bts dx, bx'
    - '49 shr eax, 1 -> shr ax, 1'
    - '49 shr eax, 1 -> shr al, 1'
    - '51 inc ebx -> inc bx'
    - '51 inc ebx -> inc bl'
    - '52 cmp ebx, 4 -> cmp bx, 4'
    - '52 cmp ebx, 4 -> cmp bl, 4'
  'The shift moves the upper half out of the register.':
    - '20 mov esi, 0xF -> mov si, 0xF'
  'The low bit of R/W is set to 1 afterwards in any case.':
    - '20 mov esi, 0xF -> mov esi, 0xE'
  'The bits are clear at this point, so XOR sets them as OR does.':
    - '26 or edx, eax -> xor edx, eax'
  'The values are small and positive, so the sign makes no difference.':
    - '53 jb .next -> jl .next'
  'This processor rewrites bits 0 to 3 of DR6 at each debug exception, as the SDM allows, and the handler reads no others.':
    - '54 mov eax, 0xFFFF0FF0 -> deleted'
    - '54 mov eax, 0xFFFF0FF0 -> mov ax, 0xFFFF0FF0'
    - '54 mov eax, 0xFFFF0FF0 -> mov al, 0xFFFF0FF0'
    - '54 mov eax, 0xFFFF0FF0 -> mov ebx, 0xFFFF0FF0'
    - '54 mov eax, 0xFFFF0FF0 -> mov eax, 0xFFFF0FF1'
    - '54 mov eax, 0xFFFF0FF0 -> mov eax, 0xFFFF0FEF'
    - '54 mov eax, 0xFFFF0FF0 -> mov eax, 0xFFFF0FE0'
    - '54 mov eax, 0xFFFF0FF0 -> mov eax, 0x7FFF0FF0'
    - '55 mov dr6, eax -> deleted'
    - '55 mov dr6, eax -> mov dr6, ebx'
