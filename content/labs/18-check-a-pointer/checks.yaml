version: 1
variant:
  vector: random(0x31, 0x7F)
checks:
  - title: A good pointer is written through
    points: 2
    rounds: 4
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      set gdt[6].limit = random(3, 0xFFF)
      scramble
      set dx = 0x30 + random(0, 3)
      set ebx = pick(0, gdt[6].limit - 3)
      interrupt vector
      expect eax == 1
      expect dword(gdt[6].base + ebx) == ecx
      expect preserved except eax
    hints:
      - A doubleword at limit − 3 just fits.
  - title: The kernel's own segments are refused
    points: 3
    rounds: 3
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      set gdt[6].dpl = random(0, 2)
      scramble
      set dx = 0x30
      set ebx = 8
      interrupt vector
      expect eax == 0 else The segment has DPL {gdt[6].dpl}, and the caller passed it with RPL 0.
      expect dword(gdt[6].base + 8) == 0 else Nothing should be written.
      expect preserved except eax
    hints:
      - VERW asks on behalf of max(CPL, RPL), and in the handler the CPL is 0.
      - ARPL copies the ring from the caller's saved CS into a selector.
  - title: Selectors that name nothing writable are refused
    points: 2
    rounds: 8
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      set gdt[6].type = 0
      set dx = pick(0, 3, 0x1B, 0x2B, 0x33, 0x1233)
      set ebx = 0
      interrupt vector
      expect exceptions.length == 0 else Selector {hex(dx, 4)}h should be refused without a fault.
      expect eax == 0
    hints:
      - VERW answers in ZF, and never faults on a bad selector.
  - title: All four bytes must lie within the limit
    points: 3
    rounds: 8
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      set gdt[6].limit = pick(1, 2, random(3, 0xFFF), random(3, 0xFFF))
      set dx = 0x33
      set ebx = pick(max(gdt[6].limit - 2, 0), gdt[6].limit + 1, 0xFFFFFFFE)
      interrupt vector
      expect exceptions.length == 0 else Offset {hex(ebx, 8)}h with limit {hex(gdt[6].limit, 4)}h should be refused without a fault.
      expect eax == 0
    hints:
      - LSL gives the last valid offset.
      - Both offset + 3 and limit − 3 can wrap round. Watch the carry flag.
