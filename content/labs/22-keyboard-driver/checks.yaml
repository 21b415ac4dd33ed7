version: 1
variant:
  first_vector: random(4, 14) * 8
checks:
  - title: Only IRQ 1 is let through, as vector {{first_vector:hex2}}h + 1
    points: 2
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      expect pc.master.base == first_vector
      expect pc.master.mask == 0xFD else A 0 in the mask lets a line through.
      expect eflags.if == 1 else Interrupts should be on.
      expect pc.slave.base == first_vector + 8 else IRQs 8 to 15 should have the next eight vectors.
    hints:
      - '`remap_irqs` leaves every line masked.'
    id: Only IRQ 1 is let through, as vector {{first_vector:hex2}}h + 1
  - title: A key is queued, and the program is not disturbed
    points: 3
    rounds: 2
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      let key = random(2, 0x35)
      ; Command D2h makes the controller act as if the keyboard had sent the next byte.
      set al = 0xD2
      execute out 0x64, al
      set al = key
      execute out 0x60, al
      execute nop
      expect preserved
      expect pc.master.inService == 0 else The handler should send an end of interrupt.
      interrupt 0x80
      expect eax == key
      expect preserved except eax
      interrupt 0x80
      expect eax == 0 else The queue should now be empty.
      once
      ; The key interrupts a program that has other values in its registers, and DF set.
      for key in list(0x01, 0x58, 0x7F)
        restart
        run to interrupt 0xFF
        let mask = pc.master.mask
        scramble
        set eflags = eflags | 0xCD5
        set al = 0xD2
        execute out 0x64, al
        set al = key
        execute out 0x60, al
        execute nop
        expect preserved
        expect flags preserved
        set al = 0xD2
        execute out 0x64, al
        set al = key + 0x80
        execute out 0x60, al
        execute nop
        expect preserved
        expect flags preserved
        scramble
        set eflags.df = 0
        interrupt 0x80
        expect eax == key else All of EAX should be the scan code, whatever the registers held.
        expect preserved except eax
        expect flags preserved
        ; The next check judges whether the release was queued.
        interrupt 0x80
        scramble
        interrupt 0x80
        expect eax == 0 else With an empty queue, all of EAX should be 0.
        expect preserved except eax
        expect flags preserved
        expect pc.master.mask == mask else The handler should leave the mask of the interrupt controller as it was.
      end
    hints:
      - The controller sends no more until port 60h has been read.
      - An interrupt does not clear DF, so a string instruction in a handler needs CLD first.
    id: A key is queued, and the program is not disturbed
  - title: Keys come out in order, without the releases
    points: 4
    rounds: 2
    script: |
      run to interrupt 0xFF else The program should get as far as `finish`.
      let a = random(2, 0x0D)
      let b = random(0x10, 0x1B)
      let c = random(0x1E, 0x28)
      set al = 0xD2
      execute out 0x64, al
      set al = a
      execute out 0x60, al
      execute nop
      set al = 0xD2
      execute out 0x64, al
      set al = a + 0x80
      execute out 0x60, al
      execute nop
      set al = 0xD2
      execute out 0x64, al
      set al = b
      execute out 0x60, al
      execute nop
      set al = 0xD2
      execute out 0x64, al
      set al = c
      execute out 0x60, al
      execute nop
      interrupt 0x80
      expect eax == a else The oldest key comes first.
      interrupt 0x80
      expect eax == b else A key that comes back up is not queued.
      interrupt 0x80
      expect eax == c
      once
      ; This presses and releases 1,100 keys. Eight always wait in the queue before the oldest is read.
      assemble at 0x7F3000
        typing: mov eax, [pressed]
        call scan_code
        call send
        mov eax, [pressed]
        call scan_code
        or al, 0x80
        call send
        inc dword [pressed]
        cmp dword [pressed], 8
        jb typing
        int 0x80
        movzx eax, al
        push eax
        mov eax, [read]
        call scan_code
        pop edx
        mov ecx, [read]
        cmp eax, edx
        jne done
        inc dword [read]
        cmp dword [pressed], 1100
        jb typing
        done: ret
        scan_code: xor edx, edx
        mov ecx, 53
        div ecx
        lea eax, [edx + 1]
        ret
        send: mov ah, al
        mov al, 0xD2
        out 0x64, al
        mov al, ah
        out 0x60, al
        nop
        ret
        pressed: dd 0
        read: dd 0
      end
      ; A read of the empty queue should not disturb it.
      interrupt 0x80
      let idle = al
      call 0x7F3000 else The program should go on taking keys.
      expect edx == eax else Key number {decimal(ecx + 1)} came out wrong. The queue should hold 8 keys at once, however many have passed through it.
      set al = 0xD2
      execute out 0x64, al
      set al = 0x80
      execute out 0x60, al
      execute nop
      for n in range(1, 7)
        interrupt 0x80
      end
      interrupt 0x80
      expect al == 0 || idle != 0 else The queue should now be empty, and INT 80h should return 0. Code 80h is a release too.
    hints:
      - Keep two indexes into a buffer, one for the handler and one for the reader.
      - A release needs its end of interrupt too.
      - Both indexes must wrap round at the end of the buffer. If equal indexes mean empty, a buffer of 8 bytes holds only 7 keys.
    id: Keys come out in order, without the releases
