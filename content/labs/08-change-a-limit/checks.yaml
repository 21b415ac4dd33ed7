version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  new_limit: random(0x10000, 0xFFFFF)
checks:
  - title: INT 38 changes the limit and nothing else
    points: 3
    rounds: 5
    script: |
      run to interrupt 38
      expect mode == "protected" else INT 38 should be executed in protected mode.
      let sample = pick(0x20, 0x28)
      set descriptor(sample) = random(0, 0xFFFFFFFFFFFFFFFF) & ~(1 << 53)
      set descriptor(sample).s = 1
      let old = descriptor(sample)
      let wanted = random(0, 0xFFFFF)
      set ax = sample
      set ecx = wanted
      interrupt 38
      expect descriptor(sample).limit == wanted else The limit field of descriptor {hex(sample, 2)}h is wrong.
      expect descriptor(sample) == asDescriptor(old & ~0xF00000000FFFF | descriptor(sample) & 0xF00000000FFFF) else Bits outside the limit field changed.
      once
      for index in where(range(1, if(gdtr.limit < 0x100, (gdtr.limit + 1) / 8 - 1, 5)), i => gdt[i].s && gdt[i].p)
        let wanted = gdt[index].limit
        set ax = index * 8
        set ecx = wanted
        interrupt 38
        expect gdt[index].limit == wanted else The limit field of descriptor {hex(index * 8, 2)}h is wrong.
      end
      for n in range(0, 3)
        let was = if(n & 1, 0x0000100000000000, 0xFFDFFFFFFFFFFFFF)
        let wanted = list(0, 0xFFFFF, 0xA5A5A, 0x10000)[n]
        set descriptor(0x20) = was
        let table = region(gdtr.base, 0x30)
        set ax = 0x20
        set ecx = wanted
        interrupt 38
        expect descriptor(0x20).limit == wanted else The limit field of descriptor 20h is wrong.
        expect descriptor(0x20) & ~0xF00000000FFFF == was & ~0xF00000000FFFF else Bits outside the limit field changed.
        expect all(table.changes, at => (at - gdtr.base) >> 3 == 4) else Another descriptor changed too.
      end
      ; A handler that faults with other values in the registers fails the check on registers.
      stop on exception
      scramble
      set ax = 0x20
      set ecx = 0x54321
      interrupt 38
      expect descriptor(0x20) == 0x0005100000004321 else Only the limit field should change, whatever the other registers hold.
    hints:
      - Bits 15-0 of the limit are the first word. Bits 19-16 are the low half of byte 6.
      - The high half of byte 6 holds G and D/B. Keep it with `and`, and add your four bits with `or`.
    id: INT 38 changes the limit and nothing else

  - title: It writes through an alias of the GDT
    points: 2
    script: |
      run to interrupt 38
      expect mode == "protected" else INT 38 should be executed in protected mode.
      let sample = 0x28
      set ax = sample
      watch through = any(next.accesses, a => a.purpose == "data" && a.write && a.base == gdtr.base && a.offset >> 3 == sample >> 3)
      watch around = any(next.accesses, a => a.purpose == "data" && a.write && a.base != gdtr.base && a.linear != none && a.linear >= gdtr.base + sample && a.linear < gdtr.base + sample + 8)
      interrupt 38
      expect through > 0 else The descriptor was not written through a segment whose base is that of the GDT, {hex(gdtr.base, 8)}h.
      expect around == 0 else A part of the descriptor was written through another segment, and not through the alias.
      restart at 0x2345
      run to interrupt 38
      set ax = sample
      watch through = any(next.accesses, a => a.purpose == "data" && a.base == gdtr.base && a.offset >> 3 == sample >> 3)
      interrupt 38
      expect through > 0 else The alias should have the base of the GDT, which is now {hex(gdtr.base, 8)}h.
    hints:
      - Add a writable data descriptor to the GDT, and give it the base that is in `gdt_pointer + 2`.
      - Load its selector into ES. The descriptor of a selector then lies at ES:[selector AND FFF8h].
    id: It writes through an alias of the GDT

  - title: It returns the limit from LSL, and changes no other register
    points: 2
    rounds: 2
    script: |
      run to interrupt 38
      expect mode == "protected" else INT 38 should be executed in protected mode.
      scramble
      set ax = 0x28
      set ecx = random(0x10000, 0xFFFFF)
      let units = ecx
      set descriptor(0x28).g = 1
      watch uses = instruction.mnemonic == "lsl"
      set eflags = eflags | 0x8D5
      interrupt 38
      expect uses > 0 else The handler never executed LSL.
      expect ebx == units << 12 | 0xFFF else With G = 1 the limit counts 4 KB units, and LSL gives it in bytes.
      expect preserved except ebx
      expect flags preserved
      once
      set descriptor(0x28).g = 0
      scramble
      set ax = 0x28
      set ecx = units
      interrupt 38
      expect ebx == units else With G = 0, LSL gives the limit field as it is.
      ; A handler may rely on ES and DS, and then faults here. If it loads one, it must put it back.
      restart
      run to interrupt 38
      stop on exception
      set ax = 0x28
      set ecx = 0x1234
      execute push 0
      execute pop es
      interrupt 38
      expect preserved except ebx
      execute push 0
      execute pop ds
      interrupt 38
      expect preserved except ebx
    hints:
      - '`lsl bx, ax` loads only 16 bits. Use 32-bit registers.'
      - 'Segment registers count too: `push es` and `pop es`.'
    id: It returns the limit from LSL, and changes no other register

  - title: DOS prints the new limit
    points: 2
    rounds: 2
    script: |
      run until mode == "protected" && instruction.interrupt == 38 && ax == 0x20 else INT 38 should be called for selector 20h.
      expect ecx == new_limit else ECX should hold your limit.
      set ecx = random(0, 0xFFFFF)
      step over
      let wanted = descriptor(0x20).byteLimit
      run until mode == "real"
      run to interrupt 0x21
      expect !shows("Limit = ") else The line should be printed by DOS, after the return to real mode.
      run to end
      expect shows("Limit = " + hex(wanted, 8)) else The check asked for another limit, so the screen should show "Limit = {hex(wanted, 8)}".
      expect any(list(" ", "h", "H", ".", ","), mark => shows("Limit = " + hex(wanted, 8) + mark)) else Stray characters follow the digits. Does the text end with a dollar sign?
      expect !showsCode() else DOS printed a part of the program's code too. Does the text end with a dollar sign?
      once
      restart
      run until mode == "protected" && instruction.interrupt == 38 && ax == 0x20
      set descriptor(0x20).g = 1
      step over
      let returned = ebx
      run to end
      expect shows("Limit = " + hex(returned, 8)) else The check set G in the descriptor. DOS should print what INT 38 returned in EBX, {hex(returned, 8)}h.
    hints:
      - 'Store EBX in a variable: the way back to real mode uses registers.'
      - After `sti` in `in_real`, fill in the digits with `to_hex`, and print with INT 21h, AH = 9.
    id: DOS prints the new limit

  - title: The program gets back to DOS
    points: 1
    script: |
      run to interrupt 38
      run to end
      expect end == "exit" else The program should end by returning to DOS.
      expect mode == "real" else DOS needs real mode.
      expect idtr.base == 0 && idtr.limit >= 0x3FF else DOS needs its vector table back in IDTR.
      expect min(min(ds.limit, es.limit), min(ss.limit, cs.limit)) >= 0xFFFF else Real mode keeps the cached limits, and DOS needs 64 KB in CS, DS, ES and SS.
    hints:
      - 'Go to the failing step and step back: where does the program leave its path?'
      - '`main` must end with `ret`, with SP just as it was on entry.'
    id: The program gets back to DOS
