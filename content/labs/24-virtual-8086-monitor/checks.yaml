version: 1
variant:
  ours: random(0x60, 0x7F)
checks:
  - title: CLI and STI change only the guest's flag, which PUSHF shows
    points: 3
    script: |
      run to parked
      expect mode == "v86" && eflags.iopl == 0 else The guest should run in virtual-8086 mode with IOPL 0.
      scramble
      execute cli
      expect preserved
      expect eflags.if == 1 else The real IF should stay set.
      let stack = sp
      execute pushf
      expect sp == stack - 2
      expect (stackWord(0) >> 9) & 1 == 0 else After CLI, PUSHF should show the flag clear.
      execute sti
      execute pushf
      expect (stackWord(0) >> 9) & 1 == 1 else After STI, PUSHF should show the flag set.
    hints:
      - '#GP is a fault, so add the length of the instruction to the saved IP.'
  - title: POPF loads the flags that the guest may change
    points: 3
    rounds: 4
    script: |
      run to parked
      expect mode == "v86" && eflags.iopl == 0 else The guest should run in virtual-8086 mode with IOPL 0.
      set ax = random(0x2000, 0x4000)
      execute mov ss, ax
      let flags = random(0, 0xFFFF) & 0x0ED5 | 0x3002
      let stack = sp
      execute push word {flags}
      execute popf
      expect sp == stack
      expect eflags & 0x0CD5 == flags & 0x0CD5 else The arithmetic flags and DF should come from the stack.
      expect eflags.iopl == 0 && eflags.if == 1 else The guest must not change IOPL or the real IF.
      execute pushf
      expect stackWord(0) & 0x0ED5 == flags & 0x0ED5 else PUSHF should give back what POPF took.
    hints:
      - The guest's stack is at SS × 16 + SP, and both are in the frame.
      - Mask with 0CD5h before you merge into the saved flags.
  - title: INT goes through the guest's vector table
    points: 2
    rounds: 3
    script: |
      run to parked
      expect mode == "v86" && eflags.iopl == 0 else The guest should run in virtual-8086 mode with IOPL 0.
      let vector = random(0x20, 0xFE)
      let segment = random(0x2000, 0x3000)
      let offset = random(0, 0xFFF0)
      let from = ip
      set dword(vector * 4) = segment << 16 | offset
      set word(cs:eip) = vector << 8 | 0xCD
      step
      run until mode == "v86" else The monitor should return to the guest.
      expect cs.selector == segment && ip == offset else Entry {hex(vector, 2)}h says {hex(segment, 4)}:{hex(offset, 4)}.
      expect stackWord(0) == from + 2 && stackWord(1) == 0 else The guest's stack should hold the address after the INT.
      expect (stackWord(2) >> 9) & 1 == 1 else The pushed flags should have the guest's flag as it was.
      execute pushf
      expect (stackWord(0) >> 9) & 1 == 0 else INT should clear the guest's flag.
    hints:
      - The vector is the byte after the opcode.
  - title: IRET comes back from INT {{ours:hex2}}h
    points: 2
    script: |
      run to parked
      expect mode == "v86" && eflags.iopl == 0 else The guest should run in virtual-8086 mode with IOPL 0.
      scramble
      let count_before = cx
      let stack = sp
      interrupt ours
      expect cx == (count_before + 1) & 0xFFFF else The guest's handler should run once.
      expect sp == stack
      expect preserved except ecx
      execute pushf
      expect (stackWord(0) >> 9) & 1 == 1 else IRET should bring back the guest's flag.
