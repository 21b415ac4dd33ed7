version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
  absent_sel: pick(0x20, 0x28)
checks:
  - title: 'Loading selector {{absent_sel:hex2}}h raises #NP'
    points: 2
    script: |
      run to exception #NP
      expect mode == "protected" else The fault should happen in protected mode.
      expect next.fault.errorCode == absent_sel else The fault should name your selector.
    hints:
      - P is bit 7 of the access byte.
      - 'The rest of the access byte must stay valid, or #GP comes first: 12h is absent writable data.'

  - title: The handler reports the segment
    points: 3
    script: |
      run to exception #NP
      expect mode == "protected" else The fault should happen in protected mode.
      step
      expect exceptions.length > 0 && fault.vector == #NP else #NP could not be delivered. Is its gate in the IDT present?
      expect !shows("is absent") else The message is on the screen before the handler has run.
      run to iret
      expect screenText(row, column, 22) == "Segment " + hex(absent_sel, 4) + " is absent" else The handler should print this at row {decimal(row)}, column {decimal(column)}.
      expect attribute(row, column) >> 4 & 7 != attribute(row, column) & 15 else The text is there but invisible: it has the colour of its background.
    hints:
      - With no present gate for the vector, delivering the exception fails too, and the processor shuts down.
      - Keep the whole line in memory, and let `to_hex` fill in its four digits.

  - title: The selector comes from the error code
    points: 3
    script: |
      run to exception #NP
      expect mode == "protected" else The fault should happen in protected mode.
      step
      expect exceptions.length > 0 && fault.vector == #NP else #NP could not be delivered. Is its gate in the IDT present?
      let other = absent_sel ^ 8
      set stackWord(0) = other
      run to iret
      expect screenText(row, column, 22) == "Segment " + hex(other, 4) + " is absent" else The check changed the error code to {hex(other, 4)}h.
    hints:
      - After `push bp` and `mov bp, sp`, the error code is at `[bp + 2]`.

  - title: The program gets back to DOS
    points: 2
    script: |
      run to exception #NP
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
    hints:
      - IRET does not remove an error code. Add 2 to SP first.
      - '#NP is a fault, so IRET tries the load again. Set P in the descriptor, as a real system would, or move the saved IP past the instruction.'
