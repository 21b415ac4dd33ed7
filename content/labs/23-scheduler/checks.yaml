version: 1
variant:
  goal: random(6, 9) * 1000
checks:
  - title: The first tick starts thread 1
    points: 3
    script: |
      run to handler 0x20
      run until eip == @thread else Thread 1 should start at `thread`.
      expect ebx == 1 && esi == 0 else It should have its number in EBX, and 0 in ESI.
      expect esp > 0x60000 && esp <= 0x61000 else It should be on its own stack.
      expect eflags.if == 1 else It should start with interrupts on.
      ; Nothing is known about ESI and EDI when `main` begins.
      restart
      run to main
      set esi = 0x5A5A5A5A
      set edi = 0xA5A5A5A5
      run to handler 0x20
      run until eip == @thread
      expect esi == 0 else Thread 1 should start with 0 in ESI, whatever ESI held when `main` began.
    hints:
      - Make the new stack look as if the thread had been interrupted just before its first instruction.
      - From the top, that is EFLAGS, CS, EIP, and whatever your handler pushes.
    id: The first tick starts thread 1
  - title: The threads take turns
    points: 3
    script: |
      run to handler 0x20
      expect ebx == 0
      step
      run to handler 0x20
      expect ebx == 1 else The second tick should interrupt thread 1.
      step
      run to handler 0x20
      expect ebx == 2 else The third tick should interrupt thread 2.
      step
      run to handler 0x20
      expect ebx == 0 else The fourth tick should interrupt thread 0 again.
      expect tr.selector == 0x28 else Use no task switch.
      for n in list(1, 2, 0)
        step
        run to handler 0x20
        expect ebx == n else The second time round, the order should again be 0, 1, 2, 0.
      end
      expect esp <= 0x60000 || esp > 0x62000 else Thread 0 should not run on the stack of another thread.
      restart
      run to main
      set esi = 0x5A5A5A5A
      set edi = 0xA5A5A5A5
      run to handler 0x20
      step
      run to handler 0x20
      run until eip == @thread && ebx == 2 else Thread 2 should start at `thread`, with its number in EBX.
      expect esi == 0 else Thread 2 should start with 0 in ESI.
      expect esp > 0x61000 && esp <= 0x62000 else Thread 2 should be on its own stack.
    hints:
      - If only one tick ever comes, look for the end of interrupt, and for IF in the new threads.
    id: The threads take turns
  - title: A thread goes on exactly as it was
    points: 3
    rounds: 2
    script: |
      run to handler 0x20
      set eax = random(0, 0xFFFFFFFF)
      set ecx = random(0, 0xFFFFFFFF)
      set edx = random(0, 0xFFFFFFFF)
      set edi = random(0, 0xFFFFFFFF)
      set ebp = random(0, 0xFFFFFFFF)
      let before = hex(eax, 8) + " " + hex(ecx, 8) + " " + hex(edx, 8) + " " + hex(esi, 8) + " " + hex(edi, 8) + " " + hex(ebp, 8)
      let place = stackDword(0)
      let flags = stackDword(2)
      let stack = esp + 12
      run until dword(0x200008) > 0 else Thread 2 should get a turn.
      run until esp == stack && eip == place else Thread 0 should go on where it was stopped.
      expect hex(eax, 8) + " " + hex(ecx, 8) + " " + hex(edx, 8) + " " + hex(esi, 8) + " " + hex(edi, 8) + " " + hex(ebp, 8) == before else EAX, ECX, EDX, ESI, EDI and EBP should be as they were.
      expect eflags & 0xFFFF == flags & 0xFFFF
      once
      ; Each thread in turn gets other registers and flags as it is stopped.
      for n in range(0, 2)
        restart
        run to handler 0x20
        for tick in range(1, n)
          step
          run to handler 0x20
        end
        let number = ebx
        scramble
        set ebx = number
        set stackDword(2) = stackDword(2) | 0xCD5
        set eflags.df = 1
        let before = hex(eax, 8) + " " + hex(ebx, 8) + " " + hex(ecx, 8) + " " + hex(edx, 8) + " " + hex(esi, 8) + " " + hex(edi, 8) + " " + hex(ebp, 8)
        let place = stackDword(0)
        let flags = stackDword(2)
        let stack = esp + 12
        run until esp == stack && eip == place else Thread {number} should go on where it was stopped.
        expect hex(eax, 8) + " " + hex(ebx, 8) + " " + hex(ecx, 8) + " " + hex(edx, 8) + " " + hex(esi, 8) + " " + hex(edi, 8) + " " + hex(ebp, 8) == before else EAX, EBX, ECX, EDX, ESI, EDI and EBP of thread {number} should be as they were.
        expect eflags & 0xFFFF == flags & 0xFFFF else The flags of thread {number} should be as they were.
      end
    hints:
      - PUSHAD saves all the general registers. POPAD ignores the ESP that it pops.
    id: A thread goes on exactly as it was
  - title: All three get a fair share
    script: |
      run to end
      expect dword(0x200000) == goal
      expect min(dword(0x200004), dword(0x200008)) > goal / 2 else Threads 1 and 2 should have counted about as far.
    id: All three get a fair share
