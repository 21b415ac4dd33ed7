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
      restart at 0x1000
      run to interrupt 39
      expect ds.base + ds.last < cs.base + cs.first || cs.base + cs.last < ds.base + ds.first else Now DS and CS overlap. A base needs more than 16 bits.
    hints:
      - Add a descriptor to the GDT, and load its selector into DS.
      - 'One way: put the data segment 10000h bytes above the program, and copy the text there with `rep movsb`.'
    id: Data lies apart from code

  - title: The stack lies apart from both
    points: 3
    script: |
      run to interrupt 39
      expect mode == "protected" else INT 39 should be executed in protected mode.
      expect ss.base + ss.last < cs.base + cs.first || cs.base + cs.last < ss.base + ss.first else The stack segment covers {hex(ss.base + ss.first, 6)}h to {hex(ss.base + ss.last, 6)}h, and the code segment {hex(cs.base + cs.first, 6)}h to {hex(cs.base + cs.last, 6)}h. They should not overlap.
      expect ss.base + ss.last < ds.base + ds.first || ds.base + ds.last < ss.base + ss.first else The stack segment covers {hex(ss.base + ss.first, 6)}h to {hex(ss.base + ss.last, 6)}h, and the data segment {hex(ds.base + ds.first, 6)}h to {hex(ds.base + ds.last, 6)}h. They should not overlap.
      restart at 0x1000
      run to interrupt 39
      expect ss.base + ss.last < cs.base + cs.first || cs.base + cs.last < ss.base + ss.first else Now SS and CS overlap. A base needs more than 16 bits.
      expect ss.base + ss.last < ds.base + ds.first || ds.base + ds.last < ss.base + ss.first else Now SS and DS overlap. A base needs more than 16 bits.
    hints:
      - Load SS and then SP, with nothing in between.
      - The return address of `main` is on the old stack. Keep the old SP in a register, and switch back before `ret`.
    id: The stack lies apart from both

  - title: The stack has {{stack_size}} bytes
    points: 1
    script: |
      run to interrupt 39
      expect mode == "protected" else INT 39 should be executed in protected mode.
      expect ss.last - ss.first + 1 == stack_size else The stack segment has the wrong size.
    hints:
      - A limit is the last valid offset, not the size.
    id: The stack has {{stack_size}} bytes

  - title: The text is printed from the data segment
    points: 2
    rounds: 2
    script: |
      run to interrupt 39
      expect mode == "protected" else INT 39 should be executed in protected mode.
      expect text(ds:si, 18) == "Separate segments" + char(0) else DS:SI should point at the text.
      expect dh == row && dl == column else DH should hold your row, and DL your column.
      let letter = random(65, 90)
      set byte(ds:si) = letter
      step over
      expect screenText(row, column, 17) == char(letter) + "eparate segments" else The check changed the first letter in memory, and the screen should show that at row {decimal(row)}, column {decimal(column)}.
      expect visible(row, column, 17) else The text is there but invisible: it has the colour of its background.
      step 200000
      expect screenText(row, column + 1, 16) == "eparate segments" else The text should stay on the screen.
      once
      restart
      let free = ds.base + 0x100 + program.size
      run to interrupt 39
      let place = linear(ds:si)
      ; Free memory may hold anything, and MS-DOS starts a program with DI = FFFEh.
      restart
      fill if(place < free, 0, 18) bytes at place
      set di = 0xFFFE
      run to interrupt 39
      expect text(ds:si, 18) == "Separate segments" + char(0) else DS:SI should point at the text and its zero byte, whatever memory and DI held at the start.
    hints:
      - An offset counts from the base of its segment. If the text is at the very start of the new segment, SI is 0.
    id: The text is printed from the data segment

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
      restart
      let start = ds.base
      run until mode == "protected"
      let dos = region(0, start)
      run to interrupt 39
      step
      expect dos.changes.length == 0 else The program wrote to address {hex(dos.changes[0], 6)}h. The memory below the program belongs to DOS.
    hints:
      - 'Go to the failing step and step back: where does the program leave its path?'
      - '`main` must end with `ret`, with SP just as it was on entry.'
    id: The program gets back to DOS
