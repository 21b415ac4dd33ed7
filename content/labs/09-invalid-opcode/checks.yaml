version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
checks:
  - title: 'An invalid opcode raises #UD in protected mode'
    points: 2
    script: |
      run to exception #UD
      expect mode == "protected" else The fault should happen in protected mode.
    hints:
      - '`int 6` only calls the handler. The lab wants the real exception.'
      - Write `db 0Fh, 0Bh` between two instructions of `main`.
    id: 'An invalid opcode raises #UD in protected mode'

  - title: The handler reports the address
    points: 3
    script: |
      run to exception #UD
      expect mode == "protected" else The fault should happen in protected mode.
      let behind = screenText(row, column + 22, 1)
      step
      expect exceptions.length > 0 && fault.vector == #UD else #UD could not be delivered. Is its gate in the IDT present?
      let saved = stackWord(0)
      expect !shows("Invalid opcode at") else The message is on the screen before the handler has run.
      run to iret
      expect screenText(row, column, 22) == "Invalid opcode at " + hex(saved, 4) else The handler should print this at row {decimal(row)}, column {decimal(column)}.
      expect visible(row, column, 22) else The text is there but invisible: it has the colour of its background.
      expect contains(behind + " .,:;!)]hH", screenText(row, column + 22, 1)) else Stray characters follow the text. Does it end with a zero byte?
      expect !showsCode() else The screen shows bytes of the program as text. Does the handler end with IRET?
    hints:
      - With no present gate for the vector, delivering the exception fails too, and the processor shuts down.
      - '#UD is a fault: the saved IP points at the invalid bytes themselves. Print it before you change it.'
    id: The handler reports the address

  - title: The address comes from the stack
    points: 2
    rounds: 3
    script: |
      run to exception #UD
      expect mode == "protected" else The fault should happen in protected mode.
      step
      expect exceptions.length > 0 && fault.vector == #UD else #UD could not be delivered. Is its gate in the IDT present?
      let saved = random(0x100, 0xFF00)
      set stackWord(0) = saved
      run to iret
      expect screenText(row, column, 22) == "Invalid opcode at " + hex(saved, 4) else The check changed the saved IP to {hex(saved, 4)}h.
      once
      for saved in list(0x0009, 0xFEDC)
        restart
        run to exception #UD
        step
        set stackWord(0) = saved
        run to iret
        expect screenText(row, column, 22) == "Invalid opcode at " + hex(saved, 4) else The check changed the saved IP to {hex(saved, 4)}h.
      end
    hints:
      - After `push bp` and `mov bp, sp`, the saved IP is at `[bp + 2]`.
    id: The address comes from the stack

  - title: The program gets back to DOS
    points: 2
    script: |
      run to exception #UD
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
      expect count(exceptions, e => e.vector == #UD) == 1 else The invalid opcode should fault only once.
      restart
      run to exception #UD
      let at = eip
      watch astray = mode == "protected" && (!instruction.inSource || eip == at + 1 && word(cs:at) == 0x0B0F)
      step 1000
      expect astray == 0 else The handler returns into the middle of an instruction, or to a place outside the program.
    hints:
      - IRET returns to the same bytes, which fault again, for ever.
      - Add their length to the saved IP before IRET.
    id: The program gets back to DOS
