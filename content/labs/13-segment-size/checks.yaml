version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
checks:
  - title: INT 30 prints the size of a segment that counts bytes
    points: 3
    rounds: 4
    script: |
      run to interrupt 30
      expect mode == "protected" else INT 30 should be executed in protected mode.
      let sample = pick(0x20, 0x28)
      set descriptor(sample) = random(0, 0xFFFFFFFFFFFFFFFF) & ~(1 << 53)
      set descriptor(sample).s = 1
      set descriptor(sample).type = pick(0, 2, 3, 8, 10)
      set descriptor(sample).g = 0
      set descriptor(sample).limit = random(0, 0xFFFFE)
      set dx = sample
      let wanted = descriptor(sample).byteLimit + 1
      let behind = screenText(row, column + 8, 1)
      interrupt 30
      expect screenText(row, column, 8) == hex(wanted, 8) else The limit field is {hex(descriptor(sample).limit, 5)}h and G is 0. The size should be at row {decimal(row)}, column {decimal(column)}.
      expect visible(row, column, 8) else The text is there but invisible: it has the colour of its background.
      expect contains(behind + " .,:;!)]hH", screenText(row, column + 8, 1)) else Stray characters follow the text. Does it end with a zero byte?
      expect !showsCode() else The screen shows bytes of the program as text. Does the handler end with IRET?
      once
      for n in range(0, 3)
        set descriptor(sample).type = list(2, 0x0C, 0x0F, 1)[n]
        set descriptor(sample).p = n & 1
        set descriptor(sample).limit = list(0, 0xFF, 0xFFFF, 0xFFFFF)[n]
        set dx = sample
        interrupt 30
        expect screenText(row, column, 8) == hex(descriptor(sample).byteLimit + 1, 8) else The limit field is {hex(descriptor(sample).limit, 5)}h and G is 0.
      end
      ; A handler that faults with other values in the registers fails the check on registers.
      stop on exception
      set descriptor(sample).limit = 0x12345
      scramble
      set dx = sample
      interrupt 30
      expect screenText(row, column, 8) == hex(descriptor(sample).byteLimit + 1, 8) else The size should be right whatever the other registers hold.
    hints:
      - LSL gives the limit of a selector. The size is one more.
      - 'The limit has 20 bits, so use 32-bit registers: `lsl eax, edx`.'
    id: INT 30 prints the size of a segment that counts bytes

  - title: It prints the size of one that counts 4 KB units
    points: 3
    rounds: 3
    script: |
      run to interrupt 30
      expect mode == "protected" else INT 30 should be executed in protected mode.
      let sample = pick(0x20, 0x28)
      set descriptor(sample) = random(0, 0xFFFFFFFFFFFFFFFF) & ~(1 << 53)
      set descriptor(sample).s = 1
      set descriptor(sample).type = pick(0, 2, 3, 8, 10)
      set descriptor(sample).g = 1
      set descriptor(sample).limit = random(0, 0xFFFFE)
      set dx = sample
      let wanted = descriptor(sample).byteLimit + 1
      interrupt 30
      expect screenText(row, column, 8) == hex(wanted, 8) else The limit field is {hex(descriptor(sample).limit, 5)}h and G is 1. The size should be at row {decimal(row)}, column {decimal(column)}.
      expect attribute(row, column) >> 4 & 7 != attribute(row, column) & 15 else The text is there but invisible: it has the colour of its background.
      once
      for n in range(0, 3)
        set descriptor(sample).type = list(2, 0x0C, 0x0F, 1)[n]
        set descriptor(sample).p = n & 1
        set descriptor(sample).limit = list(0, 0xF, 0xFFFF, 0xFFFFE)[n]
        set dx = sample
        interrupt 30
        expect screenText(row, column, 8) == hex(descriptor(sample).byteLimit + 1, 8) else The limit field is {hex(descriptor(sample).limit, 5)}h and G is 1.
      end
      ; A handler that faults with other values in the registers fails the check on registers.
      stop on exception
      set descriptor(sample).limit = 0x12345
      scramble
      set dx = sample
      interrupt 30
      expect screenText(row, column, 8) == hex(descriptor(sample).byteLimit + 1, 8) else The size should be right whatever the other registers hold.
    hints:
      - With G = 1 the limit in bytes is the field × 4096 + 4095. LSL does that for you.
    id: It prints the size of one that counts 4 KB units

  - title: INT 30 changes no register
    points: 2
    rounds: 2
    script: |
      run to interrupt 30
      expect mode == "protected" else INT 30 should be executed in protected mode.
      scramble
      set dx = 0x20
      set eflags = eflags | 0x8D5
      interrupt 30
      expect preserved
      expect flags preserved
      once
      ; A handler may rely on ES and DS, and then faults here. If it loads one, it must put it back.
      stop on exception
      execute push 0
      execute pop es
      interrupt 30
      expect preserved
      execute push 0
      execute pop ds
      interrupt 30
      expect preserved
    hints:
      - '`pushad` at the start and `popad` before `iret` save all the general registers. Save any segment register that you load too.'
    id: INT 30 changes no register

  - title: The size of the data segment is on the screen at the end
    points: 1
    script: |
      run to interrupt 30
      expect mode == "protected" else INT 30 should be executed in protected mode.
      let wanted = ds.limit + 1
      run to end
      expect screenText(row, column, 8) == hex(wanted, 8) else At the end, the screen should show the result for the selector in DS.
      ; A program that pauses before the call takes too long to follow, and is let off.
      restart
      run until mode == "protected" && instruction.interrupt == 30 && dx == ds || steps > 50000 else INT 30 should be called with the selector that is in DS.
    hints:
      - '`mov dx, ds` and then `int 30`.'
    id: The size of the data segment is on the screen at the end

  - title: The program gets back to DOS
    points: 1
    script: |
      run to interrupt 30
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
    hints:
      - 'Go to the failing step and step back: where does the program leave its path?'
      - '`main` must end with `ret`, with SP just as it was on entry.'
    id: The program gets back to DOS
