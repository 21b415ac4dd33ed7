version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
checks:
  - title: The IDT has room for vector 40
    points: 2
    script: |
      run to interrupt 40
      expect mode == "protected" else INT 40 should be executed in protected mode.
      expect idtr.limit >= 40 * 8 + 7 else The limit in IDTR must cover all eight bytes of gate 40.
      expect idt[40].p == 1 else Gate 40 should be present.
    hints:
      - Vectors count from 0, so a table with 40 gates ends at vector 39.
      - Change the count in the line that declares `idt`. IDT_SIZE and the limit follow by themselves.
    id: The IDT has room for vector 40

  - title: INT 40 prints the descriptor
    points: 4
    rounds: 5
    script: |
      run to interrupt 40
      expect mode == "protected" else INT 40 should be executed in protected mode.
      let sample = pick(0x20, 0x28)
      set descriptor(sample) = random(0, 0xFFFFFFFFFFFFFFFF)
      let wanted = hex(descriptor(sample), 16)
      let asked = sample | random(0, 3)
      set ecx = random(0, 0xFFFF) << 16 | asked
      let behind = screenText(row, column + 16, 1)
      interrupt 40
      expect screenText(row, column, 16) == wanted else The descriptor of selector {hex(asked, 4)}h should be at row {decimal(row)}, column {decimal(column)}.
      expect visible(row, column, 16) else The text is there but invisible: it has the colour of its background.
      expect contains(behind + " .,:;!)]hH", screenText(row, column + 16, 1)) else Stray characters follow the text. Does it end with a zero byte?
      expect !showsCode() else The screen shows bytes of the program as text. Does the handler end with IRET?
      once
      for index in where(range(1, if(gdtr.limit < 0x100, (gdtr.limit + 1) / 8 - 1, 5)), i => gdt[i].s && gdt[i].p)
        set cx = index * 8
        let was = gdt[index]
        interrupt 40
        ; The handler may be the first to load this segment, which sets its accessed bit.
        expect screenText(row, column, 16) == hex(was, 16) || screenText(row, column, 16) == hex(gdt[index], 16) else The screen should show {hex(was, 16)} for selector {hex(index * 8, 4)}h.
      end
      for rpl in range(0, 3)
        let value = list(0, 0xFFFFFFFFFFFFFFFF, 0x0123456789ABCDEF, 0xFEDCBA9876543210)[rpl]
        set descriptor(0x28) = value
        set cx = 0x28 | rpl
        interrupt 40
        expect screenText(row, column, 16) == hex(value, 16) else The screen should show the descriptor of selector {hex(0x28 | rpl, 4)}h.
        expect descriptor(0x28) == value else The descriptor should only be read.
      end
      ; A handler that faults with other values in the registers fails the check on registers.
      stop on exception
      set descriptor(0x20) = 0x1122334455667788
      scramble
      set cx = 0x20
      interrupt 40
      expect screenText(row, column, 16) == "1122334455667788" else The digits should be right whatever the other registers hold.
    hints:
      - The low three bits of a selector are RPL and TI. Clear them to get the offset in the table.
      - Print the doubleword at offset 4 first, and then the one at offset 0.
    id: INT 40 prints the descriptor

  - title: INT 40 changes no register
    points: 2
    rounds: 2
    script: |
      run to interrupt 40
      expect mode == "protected" else INT 40 should be executed in protected mode.
      scramble
      set cx = 0x20
      set eflags = eflags | 0x8D5
      interrupt 40
      expect preserved
      expect flags preserved
      once
      ; A handler may rely on ES and DS, and then faults here. If it loads one, it must put it back.
      stop on exception
      execute push 0
      execute pop es
      interrupt 40
      expect preserved
      execute push 0
      execute pop ds
      interrupt 40
      expect preserved
    hints:
      - '`pushad` at the start and `popad` before `iret` save all the general registers. Save any segment register that you load too.'
    id: INT 40 changes no register

  - title: The code descriptor is on the screen at the end
    points: 1
    script: |
      run to interrupt 40
      expect mode == "protected" else INT 40 should be executed in protected mode.
      let wanted = hex(descriptor(cs), 16)
      run to end
      expect screenText(row, column, 16) == wanted else At the end, the screen should show the result for the selector in CS.
    hints:
      - '`mov cx, cs` and then `int 40`.'
    id: The code descriptor is on the screen at the end

  - title: The program gets back to DOS
    points: 1
    script: |
      run to interrupt 40
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
    hints:
      - 'Go to the failing step and step back: where does the program leave its path?'
      - '`main` must end with `ret`, with SP just as it was on entry.'
    id: The program gets back to DOS
