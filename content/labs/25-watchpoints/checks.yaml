version: 1
variant:
  log: 0x200000 + random(0, 255) * 0x100
checks:
  - title: A write is counted, and its place is noted
    points: 4
    rounds: 6
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      let n = random(0, 3)
      let size = pick(1, 2, 4)
      let address = 0x300000 + random(0, 999) * 4
      set dword(log + n * 4) = 0
      scramble
      set eax = address
      set ebx = n
      set ecx = size
      call @set_watch
      expect preserved
      let here = eip
      execute mov byte [{address + size - 1}], 1
      execute nop
      expect dword(log + n * 4) == 1 else A write to the last of {decimal(size)} watched bytes should count for watch {decimal(n)}.
      expect dword(log + 16) == here + 7 else The address should be that of the instruction after the write.
      expect preserved
    hints:
      - LEN is 00 for one byte, 01 for two and 11 for four.
      - Bits 0 to 3 of DR6 say which watches were hit.
  - title: Reads and neighbours are not counted
    points: 3
    rounds: 4
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      let size = pick(1, 2)
      set eax = 0x300000
      set ebx = 2
      set ecx = size
      call @set_watch
      let before = exceptions.length
      execute mov edx, [0x300000]
      execute mov byte [{0x300000 + size}], 1
      execute nop
      expect exceptions.length == before else Watch 2 had four bytes before, and should now have {decimal(size)}, for writes alone.
      execute mov byte [0x300000], 1
      execute nop
      expect exceptions.length == before + 1
    hints:
      - Clear the watch's four bits of DR7 before you set them.
  - title: Two watches work side by side
    points: 3
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      set eax = 0x300000
      set ebx = 0
      set ecx = 2
      call @set_watch
      set eax = 0x300002
      set ebx = 3
      set ecx = 2
      call @set_watch
      execute mov word [0x300000], 1
      execute nop
      execute mov dword [0x300000], 2
      execute nop
      expect dword(log) == 2 else Both writes touch watch 0.
      expect dword(log + 12) == 1 else Only the second write touches watch 3.
    hints:
      - Read DR7, change your bits, and write it back.
      - One write can hit several watches.
