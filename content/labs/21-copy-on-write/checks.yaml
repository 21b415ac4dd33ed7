version: 1
variant:
  cow_bit: random(9, 11)
checks:
  - title: A write goes to a private copy
    points: 3
    rounds: 3
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      expect cpl == 3 else The program should finish in ring 3.
      let address = 0x400000 + (random(1, 15) << 12) + random(0, 1023) * 4
      let shared = physical(address)
      expect pte(address).rw == 0 else A page should stay shared until it is written.
      scramble
      execute mov [{address}], ebx
      expect dword(address) == ebx
      expect physicalDword(shared) == 0 else The shared frame should not change.
      expect preserved
      once
      restart
      run to interrupt 0xFF
      ; With another RPL in each segment register, none can be put back by a lucky guess.
      execute push 0x22
      execute pop ds
      execute push 0x21
      execute pop es
      execute push 0x20
      execute pop fs
      execute push 0x23
      execute pop gs
      set eflags = eflags | 0x8D5
      let allocator = addressOf("free_frame")
      for address in list(0x401000, 0x40FFFF, 0x408800)
        let page = address & ~0xFFF
        let shared = physical(page)
        fill 0x1000 bytes at shared
        let frame = region(shared, 0x1000)
        let pages = pageMap()
        let free = if(allocator == none, 0, dword(allocator))
        scramble
        set edi = address
        execute mov [edi], bl
        expect byte(address) == bl else The write to {hex(address, 8)}h should work.
        expect preserved
        expect flags preserved
        expect frame.changes.length == 0 && physical(page) != shared else The shared frame should not change.
        expect allocator == none || dword(allocator) != free else The frame should come from `new_frame`.
        expect count(range(0x400, 0x40F), other => physical(other << 12) == physical(page)) == 1 else The page at {hex(page, 8)}h shares its new frame with another.
        let stray = first(pages.changes, other => other != page)
        expect stray == none else A write to {hex(address, 8)}h should not change the mapping of the page at {hex(stray, 8)}h.
      end
    hints:
      - The entry names the old frame. Mask off its low 12 bits to get the address.
    id: A write goes to a private copy
  - title: The copy is whole
    points: 3
    rounds: 2
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      expect cpl == 3 else The program should finish in ring 3.
      let page = 0x400000 + (random(1, 15) << 12)
      let value = random(1, 0xFFFFFFFF)
      set dword(page) = value
      set dword(page + 0xFFC) = value
      execute mov byte [{page + 0x800}], 1
      expect dword(page) == value else The start of the page should be copied.
      expect dword(page + 0xFFC) == value else The end of the page should be copied.
      once
      restart
      run to interrupt 0xFF
      fill 0x4000 bytes at 0x101000
      for df in list(0, 1)
        let page = 0x406000 + (df << 12)
        let shared = physical(page)
        fill 0x1000 bytes at shared
        let frames = region(0x100000, 0x5000)
        set eflags.df = df
        ; The byte that is written is the one that is there, so the copy should equal the original.
        set edi = page + 0x801
        set bl = byte(edi)
        execute mov [edi], bl
        let frame = physical(page)
        let wrong = first(range(0, 511), i => physicalQword(frame + i * 8) != physicalQword(shared + i * 8))
        expect wrong == none else The copy differs from the shared page near offset {hex(wrong * 8, 3)}h. The program had DF = {df}.
        let stray = first(frames.changes, at => at >> 12 != frame >> 12)
        expect stray == none else Only the new frame should be written, but the byte at {hex(stray, 6)}h changed too.
      end
    hints:
      - Copy from the start of the frame, not from the address in CR2.
      - The program may have set DF, and an exception does not clear it.
    id: The copy is whole
  - title: A page is copied only once
    points: 1
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      expect cpl == 3 else The program should finish in ring 3.
      execute mov byte [0x403000], 1
      let faults = exceptions.length
      execute mov byte [0x403001], 2
      expect exceptions.length == faults else The second write should not fault.
      expect (pte(0x403000) >> cow_bit) & 1 == 0 else The copy-on-write bit should be cleared.
    id: A page is copied only once
  - title: A page that is really read-only stays so
    points: 3
    rounds: 4
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      expect cpl == 3 else The program should finish in ring 3.
      set pte(0x405000) = pte(0x405000) ^ (1 << cow_bit)
      let address = pick(0x405000, 0x405000, 0x410000, 0x806000)
      set word(cs:eip) = 0x0389
      set ebx = address
      run to kill else A write to {hex(address, 8)}h should end at `kill`.
      expect pte(0x405000).rw == 0
      once
      for address in list(0x405000, 0x407000, 0x410000, 0x506000, 0x806000, 0x10406000, 0x80406000, 0x6000)
        restart
        run to interrupt 0xFF
        ; One page has only the other two free bits, one is absent but has the bit, and a low one is read-only.
        set pte(0x405000) = pte(0x405000) ^ 0xE00
        set pte(0x407000).p = 0
        set pte(0x6000).rw = 0
        ; A handler that looks past the end of the table finds what seems to be an entry with the bit.
        set dword(0x12000 + (max(address, 0x806000) - 0x400000 >> 12) * 4) = pte(0x406000)
        let pages = pageMap()
        let before = exceptions.length
        ; MOV [EBX], EAX
        set word(cs:eip) = 0x0389
        set ebx = address
        run to kill else A write to {hex(address, 8)}h should end at `kill`.
        expect exceptions.length == before + 1 else A write to {hex(address, 8)}h should lead straight to `kill`, with no second exception.
        expect pages.changes.length == 0 else A forbidden write to {hex(address, 8)}h should change no page.
      end
    hints:
      - Check that the address is one of the 16 pages before you read its entry.
      - An entry that is not present may still have the bit set.
    id: A page that is really read-only stays so
