version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
  first: random(0x10000000, 0xFFFFFFFF)
  second: random(0x1000, 0xFFFF)
  third: random(0xA0000000, 0xFFFFFFFF)
checks:
  - title: INT 27 prints EAX at row DH, column DL
    points: 4
    rounds: 5
    script: |
      run to interrupt 27
      expect mode == "protected" else INT 27 should be executed in protected mode.
      set eax = pick(random(0, 0xFFFFFFFF), random(0xA0000000, 0xFFFFFFFF), random(0, 0xFFF))
      set dh = random(0, 24)
      set dl = random(0, 72)
      let value = eax
      let y = dh
      let x = dl
      interrupt 27
      expect screenText(y, x, 8) == hex(value, 8) else With EAX = {hex(value, 8)}h, the digits at row {decimal(y)}, column {decimal(x)} are wrong.
      expect visible(y, x, 8) else The text is there but invisible: it has the colour of its background.
      once
      for corner in list(0x0000, 0x0048, 0x1800, 0x1848)
        set eax = 0x12345678
        set dx = corner
        interrupt 27
        expect screenText(corner >> 8, corner & 0xFF, 8) == "12345678" else The digits should stand at row {decimal(corner >> 8)}, column {decimal(corner & 0xFF)}.
      end
      ; A handler that faults with other values in the registers fails the check on registers.
      stop on exception
      scramble
      set eax = 0x87654321
      set dx = 0x0C20
      interrupt 27
      expect screenText(12, 32, 8) == "87654321" else The digits should be right whatever the other registers hold.
    hints:
      - A handler needs a gate, `SET_GATE 27, your_handler`, and ends with `iret`.
      - Each hex digit is four bits. `rol eax, 4` brings the next digit to the bottom of AL.
      - Add `'0'` to a digit. If the result is above `'9'`, add 7 more to reach `'A'`.
    id: INT 27 prints EAX at row DH, column DL

  - title: Every digit comes out right, and nothing else is drawn
    points: 1
    script: |
      run to interrupt 27
      expect mode == "protected" else INT 27 should be executed in protected mode.
      set dx = 0x1810
      let left = screenText(24, 15, 1)
      let right = screenText(24, 24, 1)
      set eax = 0x01234567
      interrupt 27
      expect screenText(24, 16, 8) == "01234567" else Leading zeros are digits too.
      set eax = 0x89ABCDEF
      set dx = 0x1810
      interrupt 27
      expect screenText(24, 15, 10) == left + "89ABCDEF" + right else The eight digits should replace the old ones and leave their neighbours alone.
      fill 4000 bytes at 0xB8000
      let old = region(0xB8000, 4000)
      let place = 0xB8000 + (24 * 80 + 16) * 2
      for value in list(0xFEDCBA98, 0x76543210, 0xFFFFFFFF, 0, 0x80000000, 0x9A9AA9A9)
        set eax = value
        set dx = 0x1810
        interrupt 27
        expect screenText(24, 16, 8) == hex(value, 8) else The digits of {hex(value, 8)}h are wrong.
      end
      let stray = first(old.changes, at => at < place || at >= place + 16)
      expect !stray else The handler also changed the cell at row {decimal((stray - 0xB8000) / 160)}, column {decimal((stray - 0xB8000) % 160 / 2)}.
    hints:
      - 'Look at the step from 9 to A: in ASCII, seven other characters lie between them.'
      - If you print through INT 39, the text must end with a zero byte straight after the eighth digit.
    id: Every digit comes out right, and nothing else is drawn

  - title: INT 27 changes no register
    points: 2
    rounds: 2
    script: |
      run to interrupt 27
      expect mode == "protected" else INT 27 should be executed in protected mode.
      scramble
      set dh = random(0, 24)
      set dl = random(0, 72)
      set eflags = eflags | 0x8D5
      interrupt 27
      expect preserved
      expect flags preserved
      once
      ; A handler may rely on ES and DS, and then faults here. If it loads one, it must put it back.
      stop on exception
      execute push 0
      execute pop es
      interrupt 27
      expect preserved
      execute push 0
      execute pop ds
      interrupt 27
      expect preserved
    hints:
      - The caller cannot know which registers a handler uses, so the handler saves them.
      - '`pusha` saves only the low 16 bits of each register, and no segment register. `pushad` saves all 32.'
    id: INT 27 changes no register

  - title: Your three values stand in a column
    points: 2
    script: |
      run until instruction.interrupt == 27 && eax == first && dh == row && dl == column else INT 27 should be called for the first value, {hex(first, 8)}h, at row {decimal(row)}.
      run to end
      expect screenText(row, column, 8) == hex(first, 8) else Row {decimal(row)} should show the first value.
      expect screenText(row + 1, column, 8) == hex(second, 8) else Row {decimal(row + 1)} should show the second value.
      expect screenText(row + 2, column, 8) == hex(third, 8) else Row {decimal(row + 2)} should show the third value.
      ; A program that pauses between the calls takes too long to follow, and is let off.
      for n in range(0, 2)
        restart
        let value = list(first, second, third)[n]
        run until mode == "protected" && instruction.interrupt == 27 && eax == value && dh == row + n && dl == column || steps > 50000 else INT 27 should be called in protected mode for {hex(value, 8)}h, at row {decimal(row + n)}.
      end
    hints:
      - The values are FIRST, SECOND and THIRD at the top of the starter.
      - Load DH and DL once, and `inc dh` between the calls.
    id: Your three values stand in a column

  - title: The program gets back to DOS
    points: 1
    script: |
      run to interrupt 27
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
    hints:
      - 'Go to the failing step and step back: where does the program leave its path?'
      - '`main` must end with `ret`, with SP just as it was on entry.'
    id: The program gets back to DOS
