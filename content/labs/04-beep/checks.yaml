version: 1
keys: ' ' # for a program that waits for a key before it ends
maxSteps: 20000000
variant:
  pitch: random(30, 150) * 10
checks:
  - title: INT 29 sounds the pitch in AX
    points: 4
    rounds: 3
    script: |
      run to interrupt 29
      expect mode == "protected" else INT 29 should be executed in protected mode.
      let hertz = random(100, 5000)
      set eax = random(0, 0xFFFF) << 16 | hertz
      let before = pc.tones.length
      interrupt 29
      expect pc.tones.length > before else The speaker made no sound.
      let beep = pc.tones[-1]
      expect beep.hertz * 100 >= hertz * 99 && beep.hertz * 100 <= hertz * 101 else With AX = {decimal(hertz)}, the speaker sounded {beep.hertz} Hz.
      once
      ; To save time, these calls are heard only as they begin. A tone that begins late is let off.
      for hertz in list(1000, 100, 255, 256, 5000)
        restart
        run to interrupt 29
        set ax = hertz
        step 3000
        stop if hertz == 1000 && pc.speaker == none
        expect pc.speaker != none else With AX = {decimal(hertz)}, the speaker made no sound.
        expect pc.speaker * 100 >= hertz * 99 && pc.speaker * 100 <= hertz * 101 else With AX = {decimal(hertz)}, the speaker sounded {pc.speaker} Hz.
      end
      ; A handler that faults with other values in the registers fails the check on registers.
      restart
      run to interrupt 29
      stop on exception
      scramble
      set ax = 1000
      step 3000
      expect pc.speaker >= 990 && pc.speaker <= 1010 else The pitch should be right whatever the other registers hold.
    hints:
      - 'The timer wants a divisor: 1,193,182 divided by the pitch.'
      - That dividend needs more than 16 bits. In DX:AX it is 12h:34DEh.
      - Only AX holds the pitch. The upper half of EAX may be anything.
    id: INT 29 sounds the pitch in AX

  - title: The tone lasts 20 to 500 ms and then stops
    points: 2
    script: |
      run to interrupt 29
      expect mode == "protected" else INT 29 should be executed in protected mode.
      set ax = 1000
      let before = pc.tones.length
      interrupt 29
      expect pc.tones.length > before else The speaker made no sound.
      let beep = pc.tones[-1]
      expect pc.speaker == none else The speaker should be silent when the handler returns.
      expect beep.milliseconds >= 20 else The tone is too short to hear. These are milliseconds.
      expect beep.milliseconds <= 500 else The tone is too long. These are milliseconds.
      for bits in list(4, 8)
        restart
        run to interrupt 29
        set al = bits
        execute out 0x61, al
        set ax = 1000
        step 3000
        expect pc.port61 & 0x0C == bits else While the tone sounds, bits 2 and 3 of port 61h should stay as they were.
      end
      restart
      run to interrupt 29
      for hertz in list(100, 5000)
        let bits = if(hertz == 100, 4, 8)
        set al = bits
        execute out 0x61, al
        set ax = hertz
        interrupt 29
        expect pc.speaker == none else The speaker should be silent when the handler returns.
        expect pc.port61 & 0x0C == bits else After the tone, bits 2 and 3 of port 61h should be as they were.
        let length = pc.tones[-1].milliseconds
        expect length >= 20 && length <= 500 else At {decimal(hertz)} Hz, the tone lasted {length} ms.
      end
    hints:
      - 'Count changes of bit 4 of port 61h: 2,000 of them take 30 ms.'
      - To stop the tone, clear bits 0 and 1 of port 61h.
      - Read port 61h, change only bits 0 and 1, and write it back.
    id: The tone lasts 20 to 500 ms and then stops

  - title: INT 29 changes no register
    points: 1
    script: |
      run to interrupt 29
      expect mode == "protected" else INT 29 should be executed in protected mode.
      scramble
      set ax = 2000
      set eflags = eflags | 0x8D5
      interrupt 29
      expect preserved
      expect flags preserved
    hints:
      - '`pushad` at the start and `popad` before `iret` save all the general registers.'
    id: INT 29 changes no register

  - title: The program beeps at {{pitch}} Hz
    points: 2
    script: |
      run to interrupt 29
      expect mode == "protected" else INT 29 should be executed in protected mode.
      run to end
      expect any(pc.tones, t => t.hertz * 100 >= pitch * 99 && t.hertz * 100 <= pitch * 101) else No tone of {decimal(pitch)} Hz was heard.
      expect !showsCode() else The screen shows bytes of the program as text. Does the handler end with IRET?
    hints:
      - Load AX with PITCH before `int 29`.
    id: The program beeps at {{pitch}} Hz

  - title: The program gets back to DOS
    points: 1
    script: |
      run to interrupt 29
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
    hints:
      - 'Go to the failing step and step back: where does the program leave its path?'
      - '`main` must end with `ret`, with SP just as it was on entry.'
    id: The program gets back to DOS
