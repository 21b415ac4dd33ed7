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
      interrupt 40
      expect screenText(row, column, 16) == wanted else The descriptor of selector {hex(asked, 4)}h should be at row {decimal(row)}, column {decimal(column)}.
      expect attribute(row, column) >> 4 & 7 != attribute(row, column) & 15 else The text is there but invisible: it has the colour of its background.
    hints:
      - The low three bits of a selector are RPL and TI. Clear them to get the offset in the table.
      - Print the doubleword at offset 4 first, and then the one at offset 0.

  - title: INT 40 changes no register
    points: 2
    rounds: 2
    script: |
      run to interrupt 40
      expect mode == "protected" else INT 40 should be executed in protected mode.
      scramble
      set cx = 0x20
      interrupt 40
      expect preserved
    hints:
      - '`pushad` at the start and `popad` before `iret` save all the general registers. Save any segment register that you load too.'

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
