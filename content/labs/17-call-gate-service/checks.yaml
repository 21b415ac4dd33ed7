version: 1
variant:
  slots: random(8, 15)
checks:
  - title: Selector 30h leads from ring 3 into ring 0
    points: 2
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      expect cpl == 3 else The program should finish in ring 3.
      expect gdt[6].type == 0xC && gdt[6].s == 0 else Entry 6 should be a 32-bit call gate.
      execute push dword 0
      execute push dword 0
      watch inside = cpl == 0
      execute call 0x33:0
      expect inside > 0 else The service should run in ring 0.
    hints:
      - The gate's DPL says who may call. The code segment's DPL says which ring the service runs in.
    id: Selector 30h leads from ring 3 into ring 0
  - title: The slot is swapped
    points: 3
    rounds: 4
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      let index = pick(0, slots - 1, random(0, slots - 1))
      let old = random(0, 0xFFFFFFFF)
      let value = random(0, 0xFFFFFFFF)
      set dword(0x200000 + index * 4) = old
      execute push dword {index}
      execute push dword {value}
      execute call 0x33:0
      expect dword(0x200000 + index * 4) == value else Slot {decimal(index)} should hold the new value.
      expect eax == old else EAX should hold what was in the slot.
      once
      fill 0x100 bytes at 0x1FFFC0
      for index in range(0, slots - 1)
        let slot = 0x200000 + index * 4
        let old = dword(slot)
        let value = if(index < 2, index * 0xFFFFFFFF, random(0, 0xFFFFFFFF))
        let table = region(0x1FFFC0, 0x100)
        set eax = index
        execute push eax
        set eax = value
        execute push eax
        scramble
        execute call 0x33:0
        expect dword(slot) == value else Slot {decimal(index)} should hold the new value.
        expect eax == old else EAX should hold what was in slot {decimal(index)}.
        expect all(table.changes, at => at >> 2 == slot >> 2) else Only slot {decimal(index)} should change.
      end
    hints:
      - The gate copies only as many doublewords as its count says.
      - At the first instruction the value is at `[esp + 8]` and the index at `[esp + 12]`. Each push moves them.
    id: The slot is swapped
  - title: A bad index is refused
    points: 2
    rounds: 6
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      let index = pick(slots, slots, random(16, 0xFFF), 0xFFFFFFFF, 0x80000001)
      let target = (0x200000 + index * 4) & 0xFFFFFFFF
      set dword(target) = 0x600D
      execute push dword {index}
      execute push dword 0xBAD
      execute call 0x33:0
      expect eax == 0xFFFFFFFF else Index {hex(index, 8)}h should be refused.
      expect dword(target) == 0x600D else Nothing should be written.
      once
      fill 0x100 bytes at 0x1FFFC0
      let table = region(0x1FFFC0, 0x100)
      for index in list(slots, slots + 1, 16, 0x100, 0x10000, 0x40000000, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF)
        set eax = index
        execute push eax
        set eax = 0xBAD
        execute push eax
        scramble
        execute call 0x33:0
        expect eax == 0xFFFFFFFF else Index {hex(index, 8)}h should be refused.
        expect table.changes.length == 0 else With index {hex(index, 8)}h, nothing should be written.
      end
    hints:
      - JAE compares without sign, and JGE with.
    id: A bad index is refused
  - title: The caller's stack and registers are kept, whatever its DS
    points: 3
    rounds: 2
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      let stack = esp
      set eax = 0
      execute mov ds, ax
      execute push dword 1
      execute push dword 2
      scramble
      execute call 0x33:0
      expect esp == stack else Both parameters should be gone from the caller's stack.
      expect dword(0x200004) == 2
      expect preserved except eax esp
      once
      ; With null in DS and ES, the service has no other way to the table than its own segments.
      execute push 0
      execute pop es
      set eax = 1
      execute push eax
      set eax = 3
      execute push eax
      scramble
      execute call 0x33:0
      expect dword(0x200004) == 3 else The service should not trust the caller's ES either.
      ; With another RPL in each segment register, none can be put back by a lucky guess.
      execute push 0x22
      execute pop ds
      execute push 0x21
      execute pop es
      execute push 0x20
      execute pop fs
      execute push 0x23
      execute pop gs
      for index in list(0, 16)
        set eax = index
        execute push eax
        set eax = 4
        execute push eax
        scramble
        execute call 0x33:0
        expect esp == stack else With index {decimal(index)}, both parameters should be gone from the caller's stack.
        expect preserved except eax esp
      end
    hints:
      - RETF n counts bytes.
      - Reach the table through SS, or load DS and put it back.
    id: The caller's stack and registers are kept, whatever its DS
