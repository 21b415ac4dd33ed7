version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
  addend: random(17000, 32000)
checks:
  - title: 'Doubling {{addend}} makes INTO raise #OF'
    points: 2
    script: |
      run to exception #OF
      expect mode == "protected" else The trap should happen in protected mode.
      expect ax == addend * 2 else AX should hold the sum that overflowed.
    hints:
      - '`int 4` only calls the handler. The lab wants INTO with OF set.'
      - Most arithmetic and logic instructions change OF, so put INTO straight after the ADD.
    id: 'Doubling {{addend}} makes INTO raise #OF'

  - title: The handler reports the address
    points: 3
    script: |
      run to exception #OF
      expect mode == "protected" else The trap should happen in protected mode.
      let behind = screenText(row, column + 20, 1)
      step
      expect exceptions.length > 0 && fault.vector == #OF else #OF could not be delivered. Is its gate in the IDT present?
      let saved = stackWord(0)
      expect !shows("Overflow before") else The message is on the screen before the handler has run.
      run to iret
      expect screenText(row, column, 20) == "Overflow before " + hex(saved, 4) else The handler should print this at row {decimal(row)}, column {decimal(column)}.
      expect visible(row, column, 20) else The text is there but invisible: it has the colour of its background.
      expect contains(behind + " .,:;!)]hH", screenText(row, column + 20, 1)) else Stray characters follow the text. Does it end with a zero byte?
      expect !showsCode() else The screen shows bytes of the program as text. Does the handler end with IRET?
    hints:
      - With no present gate for the vector, delivering the exception fails too, and the processor shuts down.
      - Keep the whole line in memory, and let `to_hex` fill in its four digits.
    id: The handler reports the address

  - title: The address comes from the stack
    points: 2
    rounds: 3
    script: |
      run to exception #OF
      expect mode == "protected" else The trap should happen in protected mode.
      step
      expect exceptions.length > 0 && fault.vector == #OF else #OF could not be delivered. Is its gate in the IDT present?
      let saved = random(0x100, 0xFF00)
      set stackWord(0) = saved
      run to iret
      expect screenText(row, column, 20) == "Overflow before " + hex(saved, 4) else The check changed the saved IP to {hex(saved, 4)}h.
      once
      for saved in list(0x0009, 0xFEDC)
        restart
        run to exception #OF
        step
        set stackWord(0) = saved
        run to iret
        expect screenText(row, column, 20) == "Overflow before " + hex(saved, 4) else The check changed the saved IP to {hex(saved, 4)}h.
      end
    hints:
      - After `push bp` and `mov bp, sp`, the saved IP is at `[bp + 2]`.
    id: The address comes from the stack

  - title: With no overflow there is no message
    points: 1
    script: |
      run to exception #OF
      set eflags.of = 0
      step 200000
      expect !shows("Overflow before") || any(exceptions, e => e.vector == #OF) else The check cleared OF, and the message still appeared.
    hints:
      - Print the message in the handler, not after the INTO.
    id: With no overflow there is no message

  - title: The program gets back to DOS
    points: 2
    script: |
      run to exception #OF
      let after = eip + instruction.length
      step
      run to iret
      step
      expect eip == after else A trap has saved the address of the next instruction already, and the handler should return there.
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
    hints:
      - Unlike a fault, a trap needs no change to the saved IP.
    id: The program gets back to DOS
