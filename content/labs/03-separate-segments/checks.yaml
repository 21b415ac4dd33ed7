version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
  stack_size: random(4, 60) * 64
checks:
  - title: Data lies apart from code
    points: 3
    script: |
      run to interrupt 39
      expect mode == "protected" else INT 39 should be executed in protected mode.
      expect ds.base + ds.last < cs.base + cs.first || cs.base + cs.last < ds.base + ds.first else The data segment covers {hex(ds.base + ds.first, 6)}h to {hex(ds.base + ds.last, 6)}h, and the code segment {hex(cs.base + cs.first, 6)}h to {hex(cs.base + cs.last, 6)}h. They should not overlap.
    hints:
      - Add a descriptor to the GDT, and load its selector into DS.
      - 'One way: put the data segment 10000h bytes above the program, and copy the text there with `rep movsb`.'

  - title: The stack lies apart from both
    points: 3
    script: |
      run to interrupt 39
      expect mode == "protected" else INT 39 should be executed in protected mode.
      expect ss.base + ss.last < cs.base + cs.first || cs.base + cs.last < ss.base + ss.first else The stack segment covers {hex(ss.base + ss.first, 6)}h to {hex(ss.base + ss.last, 6)}h, and the code segment {hex(cs.base + cs.first, 6)}h to {hex(cs.base + cs.last, 6)}h. They should not overlap.
      expect ss.base + ss.last < ds.base + ds.first || ds.base + ds.last < ss.base + ss.first else The stack segment covers {hex(ss.base + ss.first, 6)}h to {hex(ss.base + ss.last, 6)}h, and the data segment {hex(ds.base + ds.first, 6)}h to {hex(ds.base + ds.last, 6)}h. They should not overlap.
    hints:
      - Load SS and then SP, with nothing in between.
      - The return address of `main` is on the old stack. Keep the old SP in a register, and switch back before `ret`.

  - title: The stack has {{stack_size}} bytes
    points: 1
    script: |
      run to interrupt 39
      expect mode == "protected" else INT 39 should be executed in protected mode.
      expect ss.last - ss.first + 1 == stack_size else The stack segment has the wrong size.
    hints:
      - A limit is the last valid offset, not the size.

  - title: The text is printed from the data segment
    points: 2
    rounds: 2
    script: |
      run to interrupt 39
      expect mode == "protected" else INT 39 should be executed in protected mode.
      expect text(ds:si, 18) == "Separate segments" + char(0) else DS:SI should point at the text.
      let letter = random(65, 90)
      set byte(ds:si) = letter
      step over
      expect screenText(row, column, 17) == char(letter) + "eparate segments" else The check changed the first letter in memory, and the screen should show that at row {decimal(row)}, column {decimal(column)}.
    hints:
      - An offset counts from the base of its segment. If the text is at the very start of the new segment, SI is 0.

  - title: The program gets back to DOS
    points: 1
    script: |
      run to interrupt 39
      expect mode == "protected" else INT 39 should be executed in protected mode.
      expect ds.base != cs.base else The segments are not separate yet.
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
    hints:
      - 'Go to the failing step and step back: where does the program leave its path?'
      - '`main` must end with `ret`, with SP just as it was on entry.'
