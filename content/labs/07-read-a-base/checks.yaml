version: 1
keys: ' ' # for a program that waits for a key before it ends
variant:
  sample_base: random(0x10000000, 0xEFFFFFFF)
checks:
  - title: INT 38 returns the base in EBX
    points: 3
    rounds: 5
    script: |
      run to interrupt 38
      expect mode == "protected" else INT 38 should be executed in protected mode.
      let sample = pick(0x20, 0x28)
      set descriptor(sample) = random(0, 0xFFFFFFFFFFFFFFFF) & ~(1 << 53)
      set descriptor(sample).s = 1
      let wanted = descriptor(sample).base
      let asked = sample | random(0, 3)
      set eax = random(0, 0xFFFF) << 16 | asked
      interrupt 38
      expect ebx == wanted else EBX should be the base of selector {hex(asked, 4)}h, whose descriptor is {descriptor(sample)}.
      once
      for index in where(range(1, if(gdtr.limit < 0x100, (gdtr.limit + 1) / 8 - 1, 5)), i => gdt[i].s && gdt[i].p)
        let wanted = gdt[index].base
        set ax = index * 8
        interrupt 38
        expect ebx == wanted else EBX should be the base of selector {hex(index * 8, 4)}h.
      end
      for rpl in range(0, 3)
        let wanted = list(0, 0xFFFFFFFF, 0x80808080, 0x7F00FF01)[rpl]
        set descriptor(0x28) = if(rpl & 1, 0x0000100000000000, 0xFFDFFFFFFFFFFFFF)
        set descriptor(0x28).base = wanted
        let old = descriptor(0x28)
        set ax = 0x28 | rpl
        interrupt 38
        expect ebx == wanted else EBX should be the base of selector {hex(0x28 | rpl, 4)}h.
        expect descriptor(0x28) == old else The descriptor should only be read.
      end
      ; A handler that faults with other values in the registers fails the check on registers.
      stop on exception
      scramble
      set ax = 0x28
      interrupt 38
      expect ebx == wanted else EBX should be the base, whatever the other registers hold.
    hints:
      - The base lies in bytes 2, 3, 4 and 7 of a descriptor.
      - The low three bits of a selector are RPL and TI. Clear them to get the offset in the table.
    id: INT 38 returns the base in EBX

  - title: It reads through an alias of the GDT
    points: 2
    script: |
      run to interrupt 38
      expect mode == "protected" else INT 38 should be executed in protected mode.
      let sample = 0x28
      set ax = sample
      watch through = any(next.accesses, a => a.purpose == "data" && a.base == gdtr.base && a.offset >> 3 == sample >> 3)
      watch around = any(next.accesses, a => a.purpose == "data" && a.base != gdtr.base && a.linear != none && a.linear >= gdtr.base + sample && a.linear < gdtr.base + sample + 8)
      interrupt 38
      expect through > 0 else The descriptor was not read through a segment whose base is that of the GDT, {hex(gdtr.base, 8)}h.
      expect around == 0 else A part of the descriptor was read through another segment, and not through the alias.
      restart at 0x2345
      run to interrupt 38
      set ax = sample
      watch through = any(next.accesses, a => a.purpose == "data" && a.base == gdtr.base && a.offset >> 3 == sample >> 3)
      interrupt 38
      expect through > 0 else The alias should have the base of the GDT, which is now {hex(gdtr.base, 8)}h.
    hints:
      - Add a writable data descriptor to the GDT, and give it the base that is in `gdt_pointer + 2`.
      - Load its selector into ES. The descriptor of a selector then lies at ES:[selector AND FFF8h].
    id: It reads through an alias of the GDT

  - title: It changes no register but EBX
    points: 1
    rounds: 2
    script: |
      run to interrupt 38
      expect mode == "protected" else INT 38 should be executed in protected mode.
      scramble
      set ax = 0x20
      set eflags = eflags | 0x8D5
      interrupt 38
      expect preserved except ebx
      expect flags preserved
      once
      ; A handler may rely on ES and DS, and then faults here. If it loads one, it must put it back.
      stop on exception
      execute push 0
      execute pop es
      interrupt 38
      expect preserved except ebx
      execute push 0
      execute pop ds
      interrupt 38
      expect preserved except ebx
    hints:
      - 'Segment registers count too: `push es` and `pop es`.'
    id: It changes no register but EBX

  - title: DOS prints what INT 38 returned
    points: 3
    rounds: 2
    script: |
      run until mode == "protected" && instruction.interrupt == 38 && ax | 3 == 0x23 else INT 38 should be called for selector 20h.
      expect descriptor(0x20).base == sample_base else Descriptor 20h should have your base.
      let wanted = random(0, 0xFFFFFFFF)
      set descriptor(0x20).base = wanted
      run until mode == "real"
      run to interrupt 0x21
      expect !shows("Base = ") else The line should be printed by DOS, after the return to real mode.
      run to end
      expect shows("Base = " + hex(wanted, 8)) else The check changed the base, so the screen should show "Base = {hex(wanted, 8)}".
      expect any(list(" ", "h", "H", ".", ","), mark => shows("Base = " + hex(wanted, 8) + mark)) else Stray characters follow the digits. Does the text end with a dollar sign?
      expect !showsCode() else DOS printed a part of the program's code too. Does the text end with a dollar sign?
    hints:
      - 'Store EBX in a variable: the way back to real mode uses registers.'
      - After `sti` in `in_real`, fill in the digits with `to_hex`, and print with INT 21h, AH = 9.
    id: DOS prints what INT 38 returned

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
