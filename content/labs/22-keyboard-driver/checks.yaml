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
    hints:
      - '`remap_irqs` leaves every line masked.'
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
    hints:
      - The controller sends no more until port 60h has been read.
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
    hints:
      - Keep two indexes into a buffer, one for the handler and one for the reader.
      - A release needs its end of interrupt too.
