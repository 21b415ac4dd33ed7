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
      once
      fill 0x20 bytes at 0x3FFFF0
      ; Each base is chosen so that the pointer leads to 400000h.
      for n in range(0, 6)
        set gdt[6].g = n >= 4
        set gdt[6].limit = list(3, 0x100, 0x10002, 0xFFFFF, 0, 0x80001, 0xFFFFF)[n]
        set gdt[6].type = 2 + n % 2
        let offset = gdt[6].byteLimit - 3
        for at in list(0, offset)
          set gdt[6].base = (0x400000 - at) & 0xFFFFFFFF
          let around = region(0x3FFFF0, 0x20)
          scramble
          set dx = 0x30 + n % 4
          set ebx = at
          let value = ecx
          interrupt vector
          expect eax == 1 else Offset {hex(at, 8)}h is good: the limit is {hex(gdt[6].byteLimit, 8)}h in bytes, and G is {gdt[6].g}.
          expect dword(0x400000) == value else The value should be at offset {hex(at, 8)}h of the segment.
          expect all(around.changes, place => place >> 2 == 0x100000) else Only four bytes should be written.
        end
      end
      ; With another RPL in each segment register, none can be put back by a lucky guess.
      execute push 0x22
      execute pop ds
      execute push 0x21
      execute pop es
      execute push 0x20
      execute pop fs
      execute push 0x23
      execute pop gs
      set eflags = eflags | 0xCD5
      scramble
      set dx = 0x23
      set ebx = 0x400008
      interrupt vector
      expect eax == 1 && dword(0x400008) == ecx else The user's flat data segment is a good one too.
      expect preserved except eax
      expect flags preserved
    hints:
      - A doubleword at limit − 3 just fits.
    id: A good pointer is written through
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
      once
      let buffer = region(gdt[6].base, 0x100)
      for dpl in range(0, 2)
        set gdt[6].dpl = dpl
        for selector in range(0x30, 0x33)
          scramble
          set dx = selector
          set ebx = 8
          interrupt vector
          expect eax == 0 else The segment has DPL {dpl}, and the caller passed it with RPL {selector & 3}.
          expect exceptions.length == 0 else The segment should be refused without a fault.
        end
      end
      set dx = 0x10
      set ebx = gdt[6].base
      interrupt vector
      expect eax == 0 else Selector 10h is the kernel's data segment.
      expect buffer.changes.length == 0 else Nothing should be written.
      ; Every way of refusing should keep the registers. The next two checks judge a fault.
      stop on exception
      set gdt[6].dpl = 3
      set gdt[6].limit = 1
      ; With another RPL in each segment register, none can be put back by a lucky guess.
      execute push 0x22
      execute pop ds
      execute push 0x21
      execute pop es
      execute push 0x20
      execute pop fs
      execute push 0x23
      execute pop gs
      set eflags = eflags | 0xCD5
      for selector in list(0x10, 0, 0x1233, 0x1B, 0x33)
        scramble
        set dx = selector
        set ebx = 0
        interrupt vector
        expect preserved except eax
        expect flags preserved
      end
      set gdt[6].limit = 0xFF
      for offset in list(0xFD, 0x100, 0xFFFFFFFE)
        scramble
        set dx = 0x33
        set ebx = offset
        interrupt vector
        expect preserved except eax
      end
    hints:
      - VERW asks on behalf of max(CPL, RPL), and in the handler the CPL is 0.
      - ARPL copies the ring from the caller's saved CS into a selector.
    id: The kernel's own segments are refused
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
      once
      let buffer = region(gdt[6].base, 0x100)
      ; Read-only data, code of each kind, an LDT, a TSS and a call gate, all with DPL 3.
      for access in list(0xF0, 0xF1, 0xF8, 0xFA, 0xFB, 0xFE, 0xE2, 0xE3, 0xE9, 0xEC)
        set gdt[6].access = access
        scramble
        set dx = 0x33
        set ebx = 0
        interrupt vector
        expect exceptions.length == 0 else A descriptor with the access byte {hex(access, 2)}h should be refused without a fault.
        expect eax == 0 else A descriptor with the access byte {hex(access, 2)}h should be refused.
      end
      ; A good descriptor stands in entries 0 and 6. There is no LDT.
      set gdt[6].access = 0xF2
      set gdt[0] = gdt[6]
      set qword(0x30) = 0
      ; So does one just past the end of the GDT, unless the program has something of its own there.
      let past = gdtr.base + gdtr.limit + 1
      set qword(past) = if(past >= 0x7C00 + program.size, gdt[6], qword(past))
      for selector in list(0, 3, 0x1B, 0x2B, 0x37, (gdtr.limit + 1) & 0xFFF8 | 3, 0x133, 0x1233, 0xFFFB)
        scramble
        set dx = selector
        set ebx = 0
        interrupt vector
        expect exceptions.length == 0 else Selector {hex(selector, 4)}h should be refused without a fault.
        expect eax == 0 else Selector {hex(selector, 4)}h should be refused.
      end
      expect buffer.changes.length == 0 else Nothing should be written.
    hints:
      - VERW answers in ZF, and never faults on a bad selector.
    id: Selectors that name nothing writable are refused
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
      once
      for n in range(0, 5)
        set gdt[6].g = n == 5
        set gdt[6].limit = list(0, 2, 3, 0xFFFF, 0x10001, 0x7FFFF)[n]
        let limit = gdt[6].byteLimit
        set gdt[6].base = (0x400000 - limit) & 0xFFFFFFFF
        let around = region(0x3FFF00, 0x200)
        for offset in list(max(limit - 2, 0), limit, limit + 1, limit + 0xFFFD, 0x80000000, 0xFFFFFFFD, 0xFFFFFFFF)
          scramble
          set dx = 0x33
          set ebx = offset
          interrupt vector
          expect exceptions.length == 0 else Offset {hex(offset, 8)}h with limit {hex(limit, 8)}h should be refused without a fault.
          expect eax == 0 else Offset {hex(offset, 8)}h with limit {hex(limit, 8)}h should be refused.
        end
        expect around.changes.length == 0 else Nothing should be written, not even the bytes that fit.
      end
    hints:
      - LSL gives the last valid offset.
      - Both offset + 3 and limit − 3 can wrap round. Watch the carry flag.
    id: All four bytes must lie within the limit
