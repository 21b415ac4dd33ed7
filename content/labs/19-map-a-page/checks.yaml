version: 1
variant:
  trial: random(0x100, 0x1FF) << 22
checks:
  - title: A page in a new table is mapped
    points: 3
    rounds: 3
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      scramble
      let address = random(0x80000000, 0xFFFFFFFF)
      let frame = random(0x400, 0xFFF) << 12
      set eax = address
      set ebx = frame
      set ecx = 3
      call @map_page
      expect physical(address) == frame + (address & 0xFFF)
      expect preserved
      once
      for n in range(0, 4)
        let address = list(0x400000, 0x7FFFFF, 0xFFFFFFFF, 0xFFC00000, 0x80155ABC)[n]
        let frame = list(0xFFFFF000, 0, 0x500000, 0x80001000, 0x555000)[n]
        scramble
        set eax = address
        set ebx = frame
        set ecx = 3
        call @map_page
        expect physical(address) == frame + (address & 0xFFF) else Address {hex(address, 8)}h should lead into the frame at {hex(frame, 8)}h.
        expect preserved
      end
    hints:
      - The top ten bits index the directory, and the next ten the table.
    id: A page in a new table is mapped
  - title: A new table maps nothing else
    points: 2
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      set dword(0x101FFC) = 0xDEAD0007
      set dword(0x102FFC) = 0xDEAD0007
      set dword(0x103FFC) = 0xDEAD0007
      set eax = 0x90000000
      set ebx = 0x500000
      set ecx = 3
      call @map_page
      expect physical(0x90000000) == 0x500000
      expect physical(0x903FF000) == none else The frame held old data, which now counts as table entries.
      restart
      run to interrupt 0xFF
      fill 0x8000 bytes at 0x101000
      for address in list(0x90000000, 0xC03FF000, 0x555000)
        let pages = pageMap()
        let frames = region(0x100000, 0x9000)
        set eax = address
        set ebx = 0x108000
        set ecx = 3
        call @map_page
        ; A page that lands in the wrong place fails the first check.
        stop if physical(address) != 0x108000
        let stray = first(pages.changes, page => page != address)
        expect stray == none else Mapping {hex(address, 8)}h should not change the page at {hex(stray, 8)}h. Is all of the new table cleared?
        let stray = first(frames.changes, at => at >> 12 != pde(address).frame)
        expect stray == none else Only the frame of the new table should change, but the byte at {hex(stray, 6)}h did too.
      end
    hints:
      - Clear the frame before you link it into the directory.
    id: A new table maps nothing else
  - title: Two pages share a table, each with its own rights
    points: 3
    rounds: 2
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      let a = 0xA0000000 + (random(0, 511) << 12)
      let b = a + 0x200000
      set eax = a
      set ebx = 0x500000
      set ecx = 1
      call @map_page
      set eax = b
      set ebx = 0x600000
      set ecx = 7
      call @map_page
      expect physical(a) == 0x500000 else The first page should still be mapped.
      expect pde(a) & pte(a) & 7 == 1 else The first page should be read-only, for the supervisor.
      expect pde(b) & pte(b) & 7 == 7 else The second page should be writable by users. The stricter of its two entries wins.
      once
      ; The first call makes a table. Each later one adds a page with other rights to it.
      for rights in list(7, 1, 5, 3)
        let table = 0xC0000000 + (rights << 22)
        for n in range(0, 2)
          let address = table + list(0x2FFF, 0x4FFF, 0x3FE000)[n]
          let wanted = list(rights, rights ^ 6, rights ^ 2)[n]
          let pages = pageMap()
          set eax = address
          set ebx = 0x500000 + n * 0x1000
          set ecx = wanted
          call @map_page
          expect pde(address) & pte(address) & 7 == wanted else With ECX = {wanted}, the page should have just those rights. The stricter of its two entries wins.
          let stray = first(pages.changes, page => page >> 12 != address >> 12)
          expect stray == none else Mapping {hex(address, 8)}h should not change the page at {hex(stray, 8)}h.
        end
      end
    hints:
      - Make the directory entry allow everything, and let each table entry decide.
    id: Two pages share a table, each with its own rights
  - title: A page that is remapped changes at once
    points: 2
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      let value = random(1, 0xFFFFFFFF)
      set eax = 0xB0000000
      set ebx = 0x300000
      set ecx = 3
      call @map_page
      execute mov edx, [0xB0000000]
      set dword(0x301000) = value
      set eax = 0xB0000000
      set ebx = 0x301000
      set ecx = 3
      call @map_page
      execute mov edx, [0xB0000000]
      expect edx == value else The read still went to the old frame.
      for rights in list(7, 3)
        let address = 0xB0345678 + (rights << 22)
        set dword(0x300678) = value
        set dword(0x301678) = value ^ 0xFFFFFFFF
        set eax = address
        set ebx = 0x301000
        set ecx = rights
        call @map_page
        ; A first mapping that is wrong fails an earlier check.
        stop if physical(address) != 0x301678 || pde(address) & pte(address) & 7 != rights
        execute mov edx, [{address}]
        set eax = address
        set ebx = 0x300000
        set ecx = rights
        call @map_page
        execute mov edx, [{address}]
        expect edx == value else The read still went to the old frame.
        set eax = address
        set ebx = 0x300000
        set ecx = 1
        call @map_page
        expect pde(address) & pte(address) & 7 == 1 else A page that is mapped again should have just its new rights.
        expect !any(tlb, entry => entry.linear == address & ~0xFFF && (entry.writable || entry.user)) else The page lost rights, but the TLB still grants them.
      end
    hints:
      - The TLB does not watch the page tables.
    id: A page that is remapped changes at once
