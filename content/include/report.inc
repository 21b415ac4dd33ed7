; NASM. Printing, and the handler of every exception, for flat.inc. They reach memory through SS,
; so they work whatever the program has done to DS.

; Prints the text that follows the call, and returns behind it.
put_inline:
        xchg esi, [esp]
        pushfd
        push eax
.next:  mov  al, [ss:esi]
        inc  esi
        test al, al
        jz   .done
        call put_character
        jmp  .next
.done:  pop  eax
        popfd
        xchg esi, [esp]
        ret

; Prints the doubleword on the stack, and removes it.
put_dword:
        pushfd
        pushad
        mov  edx, [esp + 40]
        mov  ecx, 8
        call put_digits
        popad
        popfd
        ret  4

; Prints the top ECX hex digits of EDX.
put_digits:
        rol  edx, 4
        mov  al, dl
        and  al, 0x0F
        add  al, '0'
        cmp  al, '9'
        jbe  .digit
        add  al, 'A' - '9' - 1
.digit: call put_character
        loop put_digits
        ret

put_character:
        pushad
        mov  edi, [ss:cursor]
        cmp  al, NEWLINE
        je   .line
        mov  ah, 0x07
        mov  [ss:edi], ax
        add  edi, 2
        jmp  .moved
.line:  lea  eax, [edi - SCREEN]
        xor  edx, edx
        mov  ecx, 160
        div  ecx
        sub  edi, edx
        add  edi, ecx
.moved: mov  [ss:cursor], edi
        popad
        ret

; Each stub makes the frame alike: an error code, or -1 for none, and then the vector.
STUB_SIZE       equ 16
        align STUB_SIZE
exception_stubs:
%assign vector 0
%rep 32
%if vector != 8 && (vector < 10 || vector > 14) && vector != 17
        push byte -1
%endif
        push byte vector
        jmp  near report_exception
        align STUB_SIZE
%assign vector vector + 1
%endrep

; Prints a line such as "#GP(0010) at 001B:00008E40".
report_exception:
        pushad
        lea  ebp, [esp + 32]            ; vector, error code, EIP, CS
        print "#"
        mov  eax, [ebp]
        mov  ax, [ss:exception_names + eax * 2]
        call put_character
        mov  al, ah
        call put_character
        mov  edx, [ebp + 4]
        test edx, edx
        js   .place
        print "("
        call .word
        print ")"
.place: print " at "
        mov  edx, [ebp + 12]
        call .word
        print ":"
        print_hex [ebp + 8]
        print NEWLINE

        xor  eax, eax
        xchg eax, [ss:catcher]
        test eax, eax
        jz   halt
        mov  [ebp + 8], eax
        popad
        add  esp, 8
        iretd

.word:  shl  edx, 16
        mov  ecx, 4
        jmp  put_digits

exception_names:
        db   "DEDB02BPOFBRUDNMDF09TSNPSSGPPF0FMFACMC131415161718191A1B1C1D1E1F"

halt:   cli
%ifdef ECHO                             ; for Bochs: sends registers and screen to port E9h, and quits
        print NEWLINE
        print_hex eax
        print_hex ebx
        print_hex ecx
        print_hex edx
        mov  esi, SCREEN
.echo:  mov  al, [ss:esi]
        out  0xE9, al
        add  esi, 2
        cmp  esi, SCREEN + 4000
        jb   .echo
        mov  esi, .quit
        mov  dx, 0x8900
        mov  ecx, 8
        cld
        ss rep outsb
        hlt
.quit:  db   "Shutdown"
%endif
        hlt
        jmp  halt
