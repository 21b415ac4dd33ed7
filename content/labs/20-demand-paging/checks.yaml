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
    hints:
      - CR2 holds the address. Its bits 12 to 21 index the table.
      - Remove the error code before IRETD.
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
    hints:
      - All 1,024 doublewords need clearing.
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
    hints:
      - Subtract the heap's start from CR2, and compare without sign.
