version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
  dividend: random(1000, 60000)
checks:
  - title: 'Dividing {{dividend}} by zero raises #DE'
    points: 2
    script: |
      run to exception #DE
      expect mode == "protected" else The divide error should happen in protected mode.
      expect instruction.mnemonic == "div" || instruction.mnemonic == "idiv" else The fault should come from a division.
      expect ax == dividend else AX should hold your dividend.
      expect next.fault.rule == "divisor-not-zero" else This division faults because its quotient is too large. The divisor should be zero.
      expect instruction.size != 2 || dx == 0 else A division by a word divides DX:AX, so DX should be zero.
    hints:
      - '`int 0` only calls the handler. The lab wants a real division.'
      - Load AX with DIVIDEND, clear DX and BX, and `div bx`.
    id: 'Dividing {{dividend}} by zero raises #DE'

  - title: The handler prints the message
    points: 4
    script: |
      run to exception #DE
      expect mode == "protected" else The divide error should happen in protected mode.
      let behind = screenText(row, column + 12, 1)
      step
      expect exceptions.length > 0 && fault.vector == #DE else #DE could not be delivered. Is its gate in the IDT present?
      expect !shows("Divide error") else The message is on the screen before the handler has run.
      run to iret
      expect screenText(row, column, 12) == "Divide error" else The handler should print the message at row {decimal(row)}, column {decimal(column)}.
      expect visible(row, column, 12) else The text is there but invisible: it has the colour of its background.
      expect contains(behind + " .,:;!)]", screenText(row, column + 12, 1)) else Stray characters follow the text. Does it end with a zero byte?
      expect !showsCode() else The screen shows bytes of the program as text. Does the handler end with IRET?
    hints:
      - With no present gate for the vector, delivering the exception fails too, and the processor shuts down.
      - '`SET_GATE 0, your_handler` must run before the division.'
    id: The handler prints the message

  - title: With no fault there is no message
    points: 2
    script: |
      run to exception #DE
      skip
      step 200000
      expect !shows("Divide error") || any(exceptions, e => e.vector == #DE) else The division was left out, and the message still appeared.
    hints:
      - Print the message in the handler, not after the DIV.
    id: With no fault there is no message

  - title: The program gets back to DOS
    points: 2
    script: |
      run to exception #DE
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
      expect count(exceptions, e => e.vector == #DE) == 1 else The division should fault only once.
      restart
      run to exception #DE
      watch astray = mode == "protected" && !instruction.inSource
      step 1000
      expect astray == 0 else The handler returns into the middle of an instruction, or to a place outside the program.
    hints:
      - IRET returns to the DIV, which faults again, for ever. The handler must change something first.
      - Either add the length of the DIV to the saved IP (`div bx` takes 2 bytes), or give the divisor another value.
      - After `push bp` and `mov bp, sp`, the saved IP is at `[bp + 2]`.
    id: The program gets back to DOS
