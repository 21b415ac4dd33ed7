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
    hints:
      - The entry names the old frame. Mask off its low 12 bits to get the address.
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
    hints:
      - Copy from the start of the frame, not from the address in CR2.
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
    hints:
      - Check that the address is one of the 16 pages before you read its entry.
