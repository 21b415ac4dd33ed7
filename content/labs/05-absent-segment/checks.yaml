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
      expect any(list("mov", "pop", "lds", "les", "lfs", "lgs"), name => instruction.mnemonic == name) else The fault should come from loading DS, ES, FS or GS.
    hints:
      - P is bit 7 of the access byte.
      - 'The rest of the access byte must stay valid, or #GP comes first: 12h is absent writable data.'
    id: 'Loading selector {{absent_sel:hex2}}h raises #NP'

  - title: The handler reports the segment
    points: 3
    script: |
      run to exception #NP
      expect mode == "protected" else The fault should happen in protected mode.
      let behind = screenText(row, column + 22, 1)
      step
      expect exceptions.length > 0 && fault.vector == #NP else #NP could not be delivered. Is its gate in the IDT present?
      expect !shows("is absent") else The message is on the screen before the handler has run.
      run to iret
      expect screenText(row, column, 22) == "Segment " + hex(absent_sel, 4) + " is absent" else The handler should print this at row {decimal(row)}, column {decimal(column)}.
      expect visible(row, column, 22) else The text is there but invisible: it has the colour of its background.
      expect contains(behind + " .,:;!)]", screenText(row, column + 22, 1)) else Stray characters follow the text. Does it end with a zero byte?
      expect !showsCode() else The screen shows bytes of the program as text. Does the handler end with IRET?
    hints:
      - With no present gate for the vector, delivering the exception fails too, and the processor shuts down.
      - Keep the whole line in memory, and let `to_hex` fill in its four digits.
    id: The handler reports the segment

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
    id: The selector comes from the error code

  - title: The program gets back to DOS
    points: 2
    script: |
      run to exception #NP
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
      expect count(exceptions, e => e.vector == #NP) == 1 else The load should fault only once.
      restart
      run to exception #NP
      watch astray = mode == "protected" && !instruction.inSource
      step 1000
      expect astray == 0 else The handler returns into the middle of an instruction, or to a place outside the program.
    hints:
      - IRET does not remove an error code. Add 2 to SP first.
      - '#NP is a fault, so IRET tries the load again. Set P in the descriptor, as a real system would, or move the saved IP past the instruction.'
    id: The program gets back to DOS
