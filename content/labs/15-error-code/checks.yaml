version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
  bad_sel: random(0x100, 0x1FFF) * 8
checks:
  - title: 'Loading selector {{bad_sel:hex4}}h raises #GP'
    points: 2
    script: |
      run to exception #GP
      expect mode == "protected" else The fault should happen in protected mode.
      expect next.fault.errorCode == bad_sel else The fault should name your selector.
      expect any(list("mov", "pop", "lds", "les", "lfs", "lgs"), name => instruction.mnemonic == name) else The fault should come from loading DS, ES, FS or GS.
    hints:
      - '`int 13` only calls the handler, and pushes no error code.'
      - '`mov ax, BAD_SEL` and then `mov es, ax`.'
    id: 'Loading selector {{bad_sel:hex4}}h raises #GP'

  - title: The handler prints the fields of your fault
    points: 2
    script: |
      run to exception #GP
      expect mode == "protected" else The fault should happen in protected mode.
      let behind = screenText(row, column + 27, 1)
      step
      expect exceptions.length > 0 && fault.vector == #GP else #GP could not be delivered. Is its gate in the IDT present?
      let code = fault.errorCode
      expect !shows("Index=") else The line is on the screen before the handler has run.
      run to iret
      expect screenText(row, column, 27) == "Index=" + hex(code.index, 4) + " TI=" + decimal(code.ti) + " IDT=" + decimal(code.idt) + " EXT=" + decimal(code.ext) else The handler should print this at row {decimal(row)}, column {decimal(column)}.
      expect visible(row, column, 27) else The text is there but invisible: it has the colour of its background.
      expect contains(behind + " .,:;!)]", screenText(row, column + 27, 1)) else Stray characters follow the text. Does it end with a zero byte?
      expect !showsCode() else The screen shows bytes of the program as text. Does the handler end with IRET?
    hints:
      - With no present gate for the vector, delivering the exception fails too, and the processor shuts down.
      - After `push bp` and `mov bp, sp`, the error code is at `[bp + 2]`. The index is that shifted right by 3.
    id: The handler prints the fields of your fault

  - title: It decodes an error code with EXT set
    points: 1
    rounds: 2
    script: |
      run to exception #GP
      expect mode == "protected" else The fault should happen in protected mode.
      step
      expect exceptions.length > 0 && fault.vector == #GP else #GP could not be delivered. Is its gate in the IDT present?
      let code = asErrorCode(#GP, random(1, 0x1FFF) << 3 | 1)
      set stackWord(0) = code
      run to iret
      expect screenText(row, column, 27) == "Index=" + hex(code.index, 4) + " TI=" + decimal(code.ti) + " IDT=" + decimal(code.idt) + " EXT=" + decimal(code.ext) else The check changed the error code to {code}.
      once
      for value in list(0x0001, 0xFFF9)
        restart
        run to exception #GP
        step
        set stackWord(0) = value
        run to iret
        expect screenText(row, column, 27) == "Index=" + hex(value >> 3, 4) + " TI=0 IDT=0 EXT=1" else The check changed the error code to {hex(value, 4)}h.
      end
      for value in list(0x006B, 0x006D)
        restart
        run to exception #GP
        step
        set stackWord(0) = value
        run to iret
        expect screenText(row, column + 22, 5) == "EXT=1" else The check changed the error code to {hex(value, 4)}h.
      end
    hints:
      - EXT is bit 0. `shr ax, 1` moves it into CF, and `adc` adds CF to `'0'`.
    id: It decodes an error code with EXT set

  - title: It decodes an error code with IDT set
    points: 1
    rounds: 2
    script: |
      run to exception #GP
      expect mode == "protected" else The fault should happen in protected mode.
      step
      expect exceptions.length > 0 && fault.vector == #GP else #GP could not be delivered. Is its gate in the IDT present?
      let code = asErrorCode(#GP, random(1, 0x1FFF) << 3 | 2)
      set stackWord(0) = code
      run to iret
      expect screenText(row, column, 27) == "Index=" + hex(code.index, 4) + " TI=" + decimal(code.ti) + " IDT=" + decimal(code.idt) + " EXT=" + decimal(code.ext) else The check changed the error code to {code}.
      once
      for value in list(0x0003, 0xFFFB)
        restart
        run to exception #GP
        step
        set stackWord(0) = value
        run to iret
        expect screenText(row, column + 16, 5) == "IDT=1" else The check changed the error code to {hex(value, 4)}h.
      end
    hints:
      - IDT is bit 1, the second that `shr` brings out.
    id: It decodes an error code with IDT set

  - title: It decodes an error code with TI set
    points: 2
    rounds: 2
    script: |
      run to exception #GP
      expect mode == "protected" else The fault should happen in protected mode.
      step
      expect exceptions.length > 0 && fault.vector == #GP else #GP could not be delivered. Is its gate in the IDT present?
      let code = asErrorCode(#GP, random(1, 0x1FFF) << 3 | 4 | random(0, 1))
      set stackWord(0) = code
      run to iret
      expect screenText(row, column, 27) == "Index=" + hex(code.index, 4) + " TI=" + decimal(code.ti) + " IDT=" + decimal(code.idt) + " EXT=" + decimal(code.ext) else The check changed the error code to {code}.
      once
      for value in list(0x0004, 0xFFFD)
        restart
        run to exception #GP
        step
        set stackWord(0) = value
        run to iret
        expect screenText(row, column + 11, 4) == "TI=1" else The check changed the error code to {hex(value, 4)}h.
      end
    hints:
      - TI is bit 2. After three shifts, what is left in AX is the index.
    id: It decodes an error code with TI set

  - title: The program gets back to DOS
    points: 2
    script: |
      run to exception #GP
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
      expect count(exceptions, e => e.vector == #GP) == 1 else The load should fault only once.
      restart
      run to exception #GP
      watch astray = mode == "protected" && !instruction.inSource
      step 1000
      expect astray == 0 else The handler returns into the middle of an instruction, or to a place outside the program.
    hints:
      - IRET does not remove an error code. Add 2 to SP first.
      - '#GP is a fault, so IRET tries the load again. Add its length to the saved IP: `mov es, ax` takes 2 bytes.'
    id: The program gets back to DOS
