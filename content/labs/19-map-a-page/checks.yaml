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
    hints:
      - The top ten bits index the directory, and the next ten the table.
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
    hints:
      - Clear the frame before you link it into the directory.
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
    hints:
      - Make the directory entry allow everything, and let each table entry decide.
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
    hints:
      - The TLB does not watch the page tables.
