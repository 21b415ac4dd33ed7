version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
checks:
  - title: INT 18 prints the access byte
    points: 4
    rounds: 5
    script: |
      run to interrupt 18
      expect mode == "protected" else INT 18 should be executed in protected mode.
      let sample = pick(0x20, 0x28)
      set descriptor(sample) = random(0, 0xFFFFFFFFFFFFFFFF) & ~(1 << 53)
      set descriptor(sample).s = 1
      set bx = sample
      let wanted = binary(descriptor(sample).access, 8)
      let behind = screenText(row, column + 8, 1)
      interrupt 18
      expect screenText(row, column, 8) == wanted else The access byte of selector {hex(sample, 4)}h should be at row {decimal(row)}, column {decimal(column)}.
      expect visible(row, column, 8) else The text is there but invisible: it has the colour of its background.
      expect contains(behind + " .,:;!)]bB", screenText(row, column + 8, 1)) else Stray characters follow the text. Does it end with a zero byte?
      expect !showsCode() else The screen shows bytes of the program as text. Does the handler end with IRET?
      once
      ; LAR also accepts a TSS, an LDT and a call gate.
      for access in list(0xFF, 0x10, 0x55, 0xBA, 0x89, 0x82, 0xEC)
        set descriptor(0x28).access = access
        set bx = 0x28 | access >> 5 & 3
        interrupt 18
        expect screenText(row, column, 8) == binary(access, 8) else The access byte of selector {hex(bx, 4)}h is {hex(access, 2)}h.
      end
      ; A handler that faults with other values in the registers fails the check on registers.
      stop on exception
      set descriptor(0x20).access = 0x96
      scramble
      set bx = 0x20
      interrupt 18
      expect screenText(row, column, 8) == "10010110" else The digits should be right whatever the other registers hold.
      ; A handler that runs on into the print service shows the bytes at DS:SI.
      set si = eip
      set dx = 0
      interrupt 18
      expect !showsCode() else The screen shows bytes of the program as text. Does the handler end with IRET?
    hints:
      - '`lar ax, bx` leaves the access byte in AH, not in AL.'
      - "`shl ah, 1` moves the next bit into CF, and `adc` adds CF to `'0'`."
    id: INT 18 prints the access byte

  - title: A selector that LAR refuses gives dashes
    points: 2
    script: |
      run to interrupt 18
      expect mode == "protected" else INT 18 should be executed in protected mode.
      set bx = 0x20
      set descriptor(0x20).access = 0x92
      interrupt 18
      let behind = screenText(row, column + 8, 1)
      set bx = 0
      interrupt 18
      expect screenText(row, column, 8) == "--------" else LAR refuses the null selector.
      set bx = 0x20
      set descriptor(0x20).access = 0x92
      interrupt 18
      set bx = 0xFFF8
      interrupt 18
      expect screenText(row, column, 8) == "--------" else LAR refuses a selector beyond the limit of the GDT.
      set bx = 0x20
      set descriptor(0x20).access = 0x92
      interrupt 18
      set bx = 0x23
      interrupt 18
      expect screenText(row, column, 8) == "--------" else LAR refuses RPL 3 for a segment with DPL 0.
      expect visible(row, column, 8) else The text is there but invisible: it has the colour of its background.
      expect contains(behind + " ", screenText(row, column + 8, 1)) else Stray characters follow the dashes. Do they end with a zero byte?
      set bx = 0x20
      interrupt 18
      expect !contains(screenText(row, column, 8), "-") else The dashes should go when the next selector is good.
      set descriptor(0x20).access = 0x8E
      set bx = 0x20
      interrupt 18
      expect screenText(row, column, 8) == "--------" else LAR refuses an interrupt gate.
    hints:
      - LAR sets ZF when it succeeds. Test it before another instruction changes the flags.
    id: A selector that LAR refuses gives dashes

  - title: The handler uses LAR and changes no register
    points: 2
    rounds: 2
    script: |
      run to interrupt 18
      expect mode == "protected" else INT 18 should be executed in protected mode.
      scramble
      set bx = pick(0x20, cs)
      watch uses = instruction.mnemonic == "lar"
      set eflags = eflags | 0x8D5
      interrupt 18
      expect uses > 0 else The handler never executed LAR.
      expect preserved
      expect flags preserved
      once
      ; A handler may rely on ES and DS, and then faults here. If it loads one, it must put it back.
      restart
      run to interrupt 18
      stop on exception
      scramble
      set bx = 0
      interrupt 18
      expect preserved else The registers should also be kept when LAR refuses the selector.
      expect flags preserved
      set bx = 0x20
      execute push 0
      execute pop es
      interrupt 18
      expect preserved
      execute push 0
      execute pop ds
      interrupt 18
      expect preserved
    hints:
      - '`pushad` at the start and `popad` before `iret` save all the general registers.'
    id: The handler uses LAR and changes no register

  - title: The access byte of CS is on the screen at the end
    points: 1
    script: |
      run to interrupt 18
      expect mode == "protected" else INT 18 should be executed in protected mode.
      let wanted = binary(descriptor(cs).access, 8)
      run to end
      expect screenText(row, column, 8) == wanted else At the end, the screen should show the result for the selector in CS.
    hints:
      - '`mov bx, cs` and then `int 18`. The last digit is 1 because the processor has set the accessed bit.'
    id: The access byte of CS is on the screen at the end

  - title: The program gets back to DOS
    points: 1
    script: |
      run to interrupt 18
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
    hints:
      - 'Go to the failing step and step back: where does the program leave its path?'
      - '`main` must end with `ret`, with SP just as it was on entry.'
    id: The program gets back to DOS
