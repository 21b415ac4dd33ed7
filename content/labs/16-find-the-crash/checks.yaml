version: 1
variant:
  bonus: random(11, 99)
checks:
  - title: An exception in ring 3 reaches ring 0
    points: 3
    script: |
      run until cpl == 3 else The program should enter ring 3.
      expect tss.ss0 == 0x10 else SS0 in the TSS should be the kernel's data selector.
      expect tss.esp0 >= 0x10000 && tss.esp0 <= 0xA0000 else ESP0 in the TSS should point into free memory.
      expect tss.esp0 <= esp - 0x100 || tss.esp0 >= esp + 0x40 else The ring 0 stack should not lie on top of the user's stack.
    hints:
      - The second link of the chain names a selector that you never wrote. Where was it read from?
      - In a TSS, ESP0 comes before SS0.
    id: An exception in ring 3 reaches ring 0
  - title: INT 30h adds {{bonus}} to EAX
    points: 3
    rounds: 3
    script: |
      run until cpl == 3 else The program should enter ring 3.
      scramble
      let sum = (eax + bonus) & 0xFFFFFFFF
      let faults = exceptions.length
      interrupt 0x30
      expect exceptions.length == faults else The system call should not fault.
      expect eax == sum
      expect preserved except eax
      once
      ; With another RPL in each segment register, none can be put back by a lucky guess.
      execute push 0x22
      execute pop ds
      execute push 0x21
      execute pop es
      execute push 0x20
      execute pop fs
      execute push 0x23
      execute pop gs
      set eflags = eflags | 0xCD5
      for value in list(0xFF, 0xFFFF, 0xFFFFFFFF)
        set eax = value
        interrupt 0x30
        expect eax == (value + bonus) & 0xFFFFFFFF else EAX was {hex(value, 8)}h.
        expect preserved except eax
        expect flags preserved
      end
    hints:
      - An error code that ends in 2 points into the IDT.
      - INT n needs CPL ≤ the DPL of the gate.
    id: INT 30h adds {{bonus}} to EAX
  - title: A HLT in ring 3 is skipped
    points: 3
    rounds: 2
    script: |
      run until cpl == 3 else The program should enter ring 3.
      scramble
      let stack = esp
      execute hlt
      expect cpl == 3 && esp == stack else The program should go on in ring 3, on its own stack.
      expect preserved
      once
      ; With another RPL in each segment register, none can be put back by a lucky guess.
      execute push 0x22
      execute pop ds
      execute push 0x21
      execute pop es
      execute push 0x20
      execute pop fs
      execute push 0x23
      execute pop gs
      set eflags = eflags | 0xCD5
      execute hlt
      expect preserved
      expect flags preserved
    hints:
      - Stop at the handler's IRETD and look at the top of the stack.
      - A 32-bit gate pushes the error code as a doubleword.
    id: A HLT in ring 3 is skipped
  - title: The program finishes in ring 3
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      expect cpl == 3
      expect any(exceptions, e => e.vector == #GP && e.cpl == 3 && byte(e.eip) == 0xF4) else The program should still run its HLT in ring 3.
      restart
      run until cpl == 3 && instruction.interrupt == 0x30 else The program should still make its system call from ring 3.
    id: The program finishes in ring 3
