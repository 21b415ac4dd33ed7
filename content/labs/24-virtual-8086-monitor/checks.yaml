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
      restart
      run to parked
      execute pushf
      expect stackWord(0) & 0xCD5 == eflags & 0xCD5 else PUSHF should push the guest's arithmetic flags and DF too.
      for flags in list(0xCD5, 0)
        scramble
        set eflags = eflags & ~0xCD5 | flags
        execute cli
        expect flags preserved
        execute sti
        expect preserved
        expect flags preserved
        fill 0x20 bytes at linear(ss:sp) - 0x10
        let around = region(linear(ss:sp) - 0x10, 0x20)
        execute pushf
        expect preserved except esp
        expect flags preserved
        expect stackWord(0) & 0xED5 == flags | 0x200 else PUSHF should push the guest's arithmetic flags and DF too.
        expect all(around.changes, at => at >> 1 == linear(ss:sp) >> 1) else PUSHF should write one word and nothing else.
      end
    hints:
      - '#GP is a fault, so add the length of the instruction to the saved IP.'
    id: CLI and STI change only the guest's flag, which PUSHF shows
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
      once
      ; The stack wraps round at the end of its segment, as it does in real mode.
      set ax = 0x8FFF
      execute mov ss, ax
      for flags in list(0xED5, 0x3000, 0x0A51, 0x0484)
        scramble
        set esp = 0xFFFE
        set stackWord(0) = flags | 2
        execute popf
        expect sp == 0 else POPF should take one word.
        expect preserved except esp
        expect eflags & 0x3ED5 == flags & 0x0CD5 | 0x200 else POPF of {hex(flags | 2, 4)}h should load the arithmetic flags and DF, and leave IOPL and the real IF alone.
        set word(ss:0xFFFE) = ~flags & 0xFFFF
        execute pushf
        expect sp == 0xFFFE && stackWord(0) & 0x0ED5 == flags & 0x0ED5 else With SP = 0, PUSHF should put what POPF took at SS:FFFEh.
        set eflags = eflags ^ 0xCD5
        execute pushf
        expect stackWord(0) & 0x0ED5 == (flags ^ 0xCD5) & 0x0ED5 else PUSHF should push the arithmetic flags as they are now, not as POPF left them.
      end
    hints:
      - The guest's stack is at SS × 16 + SP, and both are in the frame.
      - Mask with 0CD5h before you merge into the saved flags.
    id: POPF loads the flags that the guest may change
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
      once
      ; The guest now runs with CS other than 0, and with its flag clear.
      for vector in list(0, 0xFF, 0x80, 0x21)
        let from = ip
        let caller = cs.selector
        let stack = sp
        ; The next INT then stands where IP carries into its high byte.
        let target = 0x80FE9AFE - (vector << 16) + (vector & 1)
        set dword(vector * 4) = target
        set word(cs:eip) = vector << 8 | 0xCD
        set eflags = eflags & ~0xCD5 | if(vector == 0xFF, 0xCD5, 0)
        let flags = eflags
        scramble
        let before = hex(eax, 8) + hex(ebx, 8) + hex(ecx, 8) + hex(edx, 8) + hex(esi, 8) + hex(edi, 8) + hex(ebp, 8)
        step
        run until mode == "v86" else The monitor should return to the guest.
        expect cs.selector << 16 | eip == target else Entry {hex(vector, 2)}h says {hex(target >> 16, 4)}:{hex(target, 4)}.
        expect sp == stack - 6 else INT should push three words.
        expect stackWord(0) == from + 2 && stackWord(1) == caller else The guest's stack should hold the address after the INT, {hex(caller, 4)}:{hex(from + 2, 4)}.
        expect stackWord(2) & 0xED5 == flags & 0xCD5 else The pushed flags should be the guest's, with its flag as it was.
        expect eflags & 0x3ED5 == flags & 0x3ED5 else INT should leave the arithmetic flags, DF, IOPL and the real IF alone.
        expect hex(eax, 8) + hex(ebx, 8) + hex(ecx, 8) + hex(edx, 8) + hex(esi, 8) + hex(edi, 8) + hex(ebp, 8) == before else INT should change no general register but SP.
        ; If PUSHF cannot follow SS, the check on POPF has failed for that already.
        set ax = 0x5001
        execute mov ss, ax
        set word(ss:sp - 2) = 0
        execute pushf
        stop if stackWord(0) == 0
      end
    hints:
      - The vector is the byte after the opcode.
    id: INT goes through the guest's vector table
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
      for flags in list(0x3CD5, 0x0200, 0x3CD5)
        let target = if(flags == 0x200, 0x81239ABC, 0x20000100)
        set sp = sp - 6
        set stackDword(0) = target
        set stackWord(2) = flags | 2
        let stack = sp
        set byte(cs:eip) = 0xCF
        step
        run until mode == "v86" else The monitor should return to the guest.
        expect cs.selector << 16 | eip == target else IRET should go to {hex(target >> 16, 4)}:{hex(target, 4)}.
        expect sp == stack + 6 else IRET should take three words.
        expect eflags & 0x3ED5 == flags & 0xCD5 | 0x200 else IRET should load the arithmetic flags and DF, and leave IOPL and the real IF alone.
        execute pushf
        expect stackWord(0) & 0x200 == flags & 0x200 else IRET should take the guest's flag from bit 9.
        ; If PUSHF cannot follow SS, the check on POPF has failed for that already.
        set ax = 0x5001
        execute mov ss, ax
        set word(ss:sp - 2) = 0
        execute pushf
        stop if stackWord(0) == 0
      end
    id: IRET comes back from INT {{ours:hex2}}h
