version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  row: random(3, 18)
  column: random(4, 44)
  exit_code: random(2, 250)
checks:
  - title: It is an .EXE with a stack of its own
    points: 2
    script: |
      expect program.kind == "exe" else The program should assemble to an .EXE.
      expect sp >= 32 else The .EXE should declare a stack segment with room in it.
      expect ss != cs else The stack should be a segment of its own.
    hints:
      - Remove `org 100h`, and move the variables into a `data segment use16`.
      - Declare `own_stack segment para stack use16` with `db 512 dup (?)` in it.
    id: It is an .EXE with a stack of its own

  - title: DS and SS describe the segments that DOS placed
    points: 3
    script: |
      expect program.kind == "exe" else The program should assemble to an .EXE.
      let bottom = ss.base
      let top = ss.base + sp
      run to interrupt 39
      expect mode == "protected" else INT 39 should be executed in protected mode.
      expect ds.base != cs.base else The data should be a segment of its own.
      expect linear(ss:sp) > bottom && linear(ss:sp) <= top else The stack of the .EXE is at {hex(bottom, 6)}h to {hex(top, 6)}h, but SS:SP points at {hex(linear(ss:sp), 6)}h.
      restart at 0x2345
      let bottom = ss.base
      let top = ss.base + sp
      ; DOS promises nothing about the upper halves of the registers.
      set eax = eax | 0x5A5A0000
      set ebx = ebx | 0x5A5A0000
      run to interrupt 39 else Every base should be worked out from a segment register, in 32 bits.
      expect mode == "protected" else INT 39 should be executed in protected mode.
      expect linear(ss:sp) > bottom && linear(ss:sp) <= top else The stack of the .EXE is at {hex(bottom, 6)}h to {hex(top, 6)}h, but SS:SP points at {hex(linear(ss:sp), 6)}h.
    hints:
      - Each base is its segment times 16. The GDT and the IDT moved with the data, so their addresses start from DS.
      - Add a descriptor for the stack, with the base SS × 16, and load it into SS.
    id: DS and SS describe the segments that DOS placed

  - title: The text is printed from the data segment
    points: 3
    rounds: 2
    script: |
      expect program.kind == "exe" else The program should assemble to an .EXE.
      run to interrupt 39
      expect mode == "protected" else INT 39 should be executed in protected mode.
      expect text(ds:si, 15) == "Protected mode" + char(0) else DS:SI should point at the text.
      expect dh == row && dl == column else DH should hold your row, and DL your column.
      let letter = random(65, 90)
      set byte(ds:si) = letter
      step over
      expect screenText(row, column, 14) == char(letter) + "rotected mode" else The check changed the first letter in memory, and the screen should show that at row {decimal(row)}, column {decimal(column)}.
      expect visible(row, column, 14) else The text is there but invisible: it has the colour of its background.
      once
      restart at 0x2345
      ; A program that does not get this far at the new address fails the check before this one.
      stop on exception
      run to interrupt 39
      expect dh == row && dl == column else DH should hold your row, and DL your column.
      step over
      expect screenText(row, column, 14) == "Protected mode" else The text should be printed wherever the data segment lies.
    hints:
      - DOS starts an .EXE with DS at its PSP. Load DS with your data segment before you touch a variable.
    id: The text is printed from the data segment

  - title: It returns to DOS with exit code {{exit_code}}
    points: 2
    script: |
      expect program.kind == "exe" else The program should assemble to an .EXE.
      run to interrupt 39
      expect mode == "protected" else INT 39 should be executed in protected mode.
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
      expect pc.exitCode == exit_code else The exit code goes in AL.
      ; A program that does not get as far as INT 39 at another address fails an earlier check.
      restart at 0x2345
      stop on exception
      run to interrupt 39
      step over
      restart at 0x2345
      run to end
      expect end == "exit" && pc.exitCode == exit_code else The way back to DOS should work wherever the segments lie.
    hints:
      - Back in real mode, CS, DS and SS each need their own segment again.
      - '`dw offset in_real, program` lets DOS fill in the segment of the far jump.'
    id: It returns to DOS with exit code {{exit_code}}
