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
      once
      for n in range(0, 3)
        restart
        run to interrupt 0xFF
        for size in list(1, 2, 4)
          let address = 0x810000 + size * 0x104
          scramble
          set eax = address
          set ebx = n
          set ecx = size
          call @set_watch
          expect preserved
          for offset in range(0, size - 1)
            set dword(log + n * 4) = 0x1FFFF
            set dword(log + 16) = 0xFFFFFFFF
            let others = region(log - 4, 28)
            let here = eip
            scramble
            set eflags = eflags | 0xCD5
            set edi = address + offset
            execute mov [edi], al
            expect preserved
            expect flags preserved
            execute nop
            expect preserved
            expect flags preserved
            set eflags.df = 0
            expect dword(log + n * 4) == 0x20000 else A write to byte {offset} of {size} watched bytes should add 1 to the count of watch {n}.
            expect dword(log + 16) == here + 2 else The address should be that of the instruction after the write.
            expect all(others.changes, at => at >> 2 == (log >> 2) + n || at >> 2 == (log >> 2) + 4) else Only watch {n} was hit, so no other count should change.
          end
        end
      end
    hints:
      - LEN is 00 for one byte, 01 for two and 11 for four.
      - Bits 0 to 3 of DR6 say which watches were hit.
    id: A write is counted, and its place is noted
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
      once
      for n in range(0, 3)
        restart
        run to interrupt 0xFF
        for size in list(4, 2, 1)
          let address = 0x300000 + size * 0x100
          ; Before the first call, the watch is one for reads and writes.
          set dr7 = dr7 | if(size == 4, 3 << 16 + 4 * n, 0)
          set eax = address
          set ebx = n
          set ecx = size
          call @set_watch
          let before = exceptions.length
          set edi = address
          execute mov al, [edi]
          execute nop
          expect exceptions.length == before else A read should not hit watch {n}.
          for other in list(address - 1, address + size, 0x300000 + size * 0x200)
            set edi = other
            execute mov [edi], al
            execute nop
            expect exceptions.length == before else Watch {n} should now cover only {size} bytes at {hex(address, 8)}h, but a write to {hex(other, 8)}h hit it.
          end
        end
      end
    hints:
      - Clear the watch's four bits of DR7 before you set them.
    id: Reads and neighbours are not counted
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
      ; All four are set, and then each is set again while the other three are in use.
      restart
      run to interrupt 0xFF
      for turn in range(0, 7)
        let n = turn % 4
        let bits = dr7
        let places = list(dr0, dr1, dr2, dr3)
        set eax = 0x300000 + turn * 0x10
        set ebx = n
        set ecx = if(turn < 4, 4, 1 + turn % 2)
        call @set_watch
        let moved = first(range(0, min(turn - 1, 3)), other => other != n && (dr7 ^ bits) & (3 << 2 * other | 0xF << 16 + 4 * other) != 0)
        expect moved == none else Setting watch {n} should leave the bits of watch {moved} in DR7 as they were.
        let moved = first(range(0, min(turn - 1, 3)), other => other != n && list(dr0, dr1, dr2, dr3)[other] != places[other])
        expect moved == none else Setting watch {n} should leave the address of watch {moved} as it was.
      end
      for n in range(0, 3)
        set dword(log + n * 4) = 0
        let counts = region(log, 16)
        set edi = 0x300040 + n * 0x10
        execute mov [edi], al
        execute nop
        expect counts.changes.length == 1 && dword(log + n * 4) == 1 else With all four watches set, a write to watch {n} should count once, and for that watch alone.
      end
      for n in range(0, 3)
        set dword(log + n * 4) = 0
        set eax = 0x300100 + n
        set ebx = n
        set ecx = 1
        call @set_watch
      end
      set edi = 0x300100
      execute mov [edi], eax
      execute nop
      expect all(range(0, 3), n => dword(log + n * 4) == 1) else One write that touches all four watches should count once for each.
    hints:
      - Read DR7, change your bits, and write it back.
      - One write can hit several watches.
    id: Two watches work side by side
