version: 1
variant:
  heap_pages: random(20, 200)
checks:
  - title: A write to a new page works
    points: 3
    rounds: 3
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      expect cpl == 3 else The program should finish in ring 3.
      let address = 0x400000 + (pick(heap_pages - 1, random(1, heap_pages - 1)) << 12) + random(0, 1023) * 4
      expect physical(address) == none else A page should get no frame until it is touched.
      scramble
      execute mov [{address}], ebx
      expect dword(address) == ebx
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
      for address in list(0x401000, 0x400000 + (heap_pages << 12) - 1)
        scramble
        set edi = address
        execute mov [edi], bl
        expect byte(address) == bl else The write to {hex(address, 8)}h should work.
        expect preserved
        expect flags preserved
      end
      execute mov eax, [0x402000]
      expect pde(0x402000) & pte(0x402000) & 7 == 7 else A page that is first read should be mapped for writing too.
    hints:
      - CR2 holds the address. Its bits 12 to 21 index the table.
      - Remove the error code before IRETD.
    id: A write to a new page works
  - title: A new page is clean
    points: 2
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      expect cpl == 3 else The program should finish in ring 3.
      set dword(0x101FFC) = 0xDEAD0007
      set dword(0x102FFC) = 0xDEAD0007
      set dword(0x103FFC) = 0xDEAD0007
      execute mov eax, [0x405FFC]
      expect eax == 0 else The program has read what the frame's last owner left there.
      restart
      run to interrupt 0xFF
      fill 0x5000 bytes at 0x101000
      for df in list(0, 1)
        let page = 0x406000 + (df << 12)
        let frames = region(0x100000, 0x6000)
        set eflags.df = df
        set esi = page + 0x800
        execute mov eax, [esi]
        let frame = physical(page)
        let dirty = first(range(0, 511), i => physicalQword(frame + i * 8) != 0)
        expect dirty == none else The new page still holds old data near offset {hex(dirty * 8, 3)}h. The program had DF = {df}.
        let stray = first(frames.changes, at => at >> 12 != frame >> 12)
        expect stray == none else Only the new frame should be cleared, but the byte at {hex(stray, 6)}h changed too.
      end
    hints:
      - All 1,024 doublewords need clearing.
      - The program may have set DF, and an exception does not clear it.
    id: A new page is clean
  - title: Each page has a frame of its own
    points: 2
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      expect cpl == 3 else The program should finish in ring 3.
      scramble
      execute mov [0x407FFE], ebx
      expect dword(0x407FFE) == ebx else A store that straddles two pages should fault twice, and then work.
      expect physical(0x407000) != physical(0x408000) && physical(0x407000) != physical(0x400000)
      expect dword(0x400000) == 0xCAFE else The first page should keep its contents.
      let allocator = addressOf("free_frame")
      ; A page number with each of its higher bits, as far as the heap reaches.
      for n in where(list(1, 2, 16, 32, 64, 128), n => n < heap_pages)
        let page = 0x400000 + (n << 12)
        let pages = pageMap()
        let free = if(allocator == none, 0, dword(allocator))
        set esi = page
        execute mov eax, [esi]
        expect allocator == none || dword(allocator) != free else The frame should come from `new_frame`.
        expect physical(page) < 0x400000 else The frame should come from `new_frame`.
        expect count(range(0, heap_pages - 1), other => physical(0x400000 + (other << 12)) == physical(page)) == 1 else The page at {hex(page, 8)}h shares its frame with another.
        let stray = first(pages.changes, other => other != page)
        expect stray == none else A touch of {hex(page, 8)}h should not map the page at {hex(stray, 8)}h.
      end
    id: Each page has a frame of its own
  - title: A stray access is stopped
    points: 3
    rounds: 4
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      expect cpl == 3 else The program should finish in ring 3.
      let address = pick(0x400000 + (heap_pages << 12), 0x400000 + (heap_pages << 12), 0x805000, 0xFFFFF000)
      set word(cs:eip) = 0x038B
      set ebx = address
      run to kill else A read of {hex(address, 8)}h should end at `kill`.
      expect physical(address) == none
      once
      for address in list(0x400000 + (heap_pages << 12), 0x505000, 0x7FF000, 0x805000, 0x10405000, 0x80405000, 0xFFFFF000, 0x3FF000, 0x5000)
        restart
        run to interrupt 0xFF
        ; These two low pages are taken away, so that an access below the heap can fault.
        set pte(0x3FF000).p = 0
        set pte(0x5000).p = 0
        let pages = pageMap()
        let before = exceptions.length
        ; MOV [EBX], EAX
        set word(cs:eip) = 0x0389
        set ebx = address
        run to kill else A write to {hex(address, 8)}h should end at `kill`.
        expect exceptions.length == before + 1 else A write to {hex(address, 8)}h should lead straight to `kill`, with no second exception.
        expect pages.changes.length == 0 else A stray write to {hex(address, 8)}h should map nothing.
      end
    hints:
      - Subtract the heap's start from CR2, and compare without sign.
    id: A stray access is stopped
