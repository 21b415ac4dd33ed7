version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
  lowest: random(2, 40)
  highest: random(60, 900)
checks:
  - title: 'BOUND raises #BR outside {{lowest}} to {{highest}}'
    points: 3
    script: |
      run to exception #BR
      expect mode == "protected" else The fault should happen in protected mode.
      set ax = lowest
      expect next.fault.vector == none else Index {decimal(ax)} is in range.
      set ax = highest
      expect next.fault.vector == none else Index {decimal(ax)} is in range.
      set ax = lowest - 1
      expect next.fault.vector == #BR else Index {decimal(ax)} is out of range.
      set ax = highest + 1
      expect next.fault.vector == #BR else Index {decimal(ax)} is out of range.
    hints:
      - '`int 5` only calls the handler. The lab wants a real BOUND.'
      - 'The pair is `dw LOWEST, HIGHEST`, and TASM wants it as a doubleword: `bound ax, dword ptr pair`.'
    id: 'BOUND raises #BR outside {{lowest}} to {{highest}}'

  - title: The handler reports the index
    points: 4
    rounds: 4
    script: |
      run to exception #BR
      let index = pick(random(highest + 1, 0x7FFF), random(0x8000, 0xFFFF))
      set ax = index
      run to exception #BR
      expect mode == "protected" else The fault should happen in protected mode.
      let behind = screenText(row, column + 14, 1)
      step
      expect exceptions.length > 0 && fault.vector == #BR else #BR could not be delivered. Is its gate in the IDT present?
      expect !shows("Bad index") else The message is on the screen before the handler has run.
      run to iret
      expect screenText(row, column, 14) == "Bad index " + hex(index, 4) else The handler should print this at row {decimal(row)}, column {decimal(column)}.
      expect visible(row, column, 14) else The text is there but invisible: it has the colour of its background.
      expect contains(behind + " .,:;!)]hH", screenText(row, column + 14, 1)) else Stray characters follow the text. Does it end with a zero byte?
      expect !showsCode() else The screen shows bytes of the program as text. Does the handler end with IRET?
      once
      for index in list(0, lowest - 1, highest + 1, 0x8000, 0xFFFF)
        restart
        run to exception #BR
        set ax = index
        run to exception #BR
        step
        run to iret
        expect screenText(row, column, 14) == "Bad index " + hex(index, 4) else The check put {hex(index, 4)}h into AX.
      end
    hints:
      - With no present gate for the vector, delivering the exception fails too, and the processor shuts down.
      - An exception changes no general register, so the index is still in AX when the handler starts.
    id: The handler reports the index

  - title: An index in range gives no message
    points: 1
    rounds: 2
    script: |
      run to exception #BR
      set ax = random(lowest, highest)
      step 200000
      expect !shows("Bad index") || any(exceptions, e => e.vector == #BR) else The check gave BOUND a good index, and the message still appeared.
    hints:
      - Print the message in the handler, not after the BOUND.
    id: An index in range gives no message

  - title: The program gets back to DOS
    points: 2
    script: |
      run to exception #BR
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
      let faults = where(exceptions, e => e.vector == #BR)
      expect all(faults, e => e.eip == faults[0].eip) else Only one BOUND should get an index that is out of range.
      restart
      run to exception #BR
      watch astray = mode == "protected" && !instruction.inSource
      step 1000
      expect astray == 0 else The handler returns into the middle of an instruction, or to a place outside the program.
    hints:
      - '#BR is a fault: IRET returns to the BOUND, which checks the same index again.'
      - Put an index that is in range into AX before IRET, or add the length of the BOUND to the saved IP.
    id: The program gets back to DOS
