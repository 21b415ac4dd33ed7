/** Faults in what the caches keep, and when they forget it. */
import type { FaultGroup } from './faults';

export const IN_CACHES: FaultGroup[] = [
  {
    file: 'fast-path/validated-descriptors.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      ['a new GDTR is ignored', 'gdtr === this.gdtr && ', ''],
      ['a new LDTR is ignored', ' && isSameLdt', ''],
      ['a new IDTR is ignored', ' && idtr === this.idtr', ''],
      ['a null LDTR is ignored', 'ldtr.usable === this.hasLdt &&', ''],
      ['the limit of the LDT is ignored', 'ldtr.signedLimit === this.ldtLimit', 'true'],
      ['a descriptor is not guarded', 'memory.guardDescriptor(index, DESCRIPTOR_SIZE);', ''],
    ],
  },
  {
    file: 'fast-path/validated-descriptors.ts',
    firstCheck: 'every use of a descriptor',
    edits: [
      ['the ring is not part of the key', '(ring << 16) | selector', 'selector'],
      [
        'a data segment counts as validated for every use',
        'this.places[use * PLACES_PER_USE + hashOf(key)];',
        'this.places[use * PLACES_PER_USE + hashOf(key)] ?? this.places[hashOf(key)];',
      ],
      [
        'the RPL is not part of the key',
        '(ring << 16) | selector',
        '(ring << 16) | (selector & ~3)',
      ],
    ],
  },
  {
    file: 'fast-path/validated-descriptors.ts',
    firstCheck: 'corner cases',
    edits: [
      [
        'a gate that changed since it was read is kept',
        'memory.loadSigned(index, 4) !== low || ',
        '',
      ],
    ],
  },
  {
    file: 'fast-path/fast-loop.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      [
        'a table register that the program loads is not followed',
        '  cpu.validated.followTableRegisters();\n  cpu.budget--;',
        'cpu.budget--;',
      ],
      [
        'a table register that changed between runs is not followed',
        '  cpu.validated.followTableRegisters();\n  while',
        'while',
      ],
    ],
  },
  {
    file: 'interrupts/delivery.ts',
    firstCheck: 'corner cases',
    edits: [
      [
        'an exception validates a gate for INT n',
        'if (!cpu.external) cpu.rememberValidated',
        'cpu.rememberValidated',
      ],
    ],
  },
  {
    file: 'segments/load.ts',
    firstCheck: 'bit flips',
    edits: [
      [
        'a data segment is kept before its P bit is checked',
        'rules.dataIsPresent.enforce(cpu, data);',
        'cpu.rememberValidated(DescriptorUse.Data, cpu.cpl, data);\nrules.dataIsPresent.enforce(cpu, data);',
      ],
    ],
  },
  {
    file: 'cpu.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      [
        'descriptors outlive a TLB entry',
        'this.tlb.entryLost = () => this.validated.forget();',
        '',
      ],
      [
        'descriptors outlive a write',
        'descriptorChanged: () => this.validated.forget()',
        'descriptorChanged: () => {}',
      ],
    ],
  },
  {
    file: 'state/tlb.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      ['descriptors outlive a TLB entry that another page replaces', 'else this.entryLost();', ''],
    ],
  },
  {
    file: 'memory/physical-memory.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      [
        'a write that starts before a descriptor is missed',
        'address - WRITE_OVERHANG, address + length, HOLDS_DESCRIPTOR',
        'address, address + length, HOLDS_DESCRIPTOR',
      ],
    ],
  },
  {
    file: 'state/segment-register.ts',
    firstCheck: 'transfers with obstacles',
    edits: [['a fast load keeps the old right to write', 'this.writable = other.writable;', '']],
  },
  {
    file: 'fast-path/code-cache.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      [
        'a write to the last byte of the longest instruction is missed',
        'MAX_INSTRUCTION_LENGTH + 1',
        'MAX_INSTRUCTION_LENGTH + 2',
      ],
      [
        'a return to another page lands in this one',
        'offset >>> 0 < PAGE_SIZE ? this.instructions[offset] : null',
        'this.instructions[offset & PAGE_OFFSET]',
      ],
      [
        'a branch to another page lands in this one',
        'return pageExit(offset, this.cpu.ds);',
        'return this.placeAt(page, offset & PAGE_OFFSET);',
      ],
    ],
  },
  {
    file: 'fast-path/code-cache.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      [
        'a page of code is kept when the size of the stack changes',
        ' && ss.big === this.bigStack',
        '',
      ],
    ],
  },
  {
    file: 'tasks/switch.ts',
    firstCheck: 'corner cases',
    edits: [
      [
        'a new task does not check alignment at once',
        'cpu.onSlowPath ||= checksAlignment(cpu);',
        '',
      ],
    ],
  },
  {
    file: 'transfers/return.ts',
    firstCheck: 'every use of a descriptor',
    edits: [
      [
        'an outer stack is validated for the ring that is left',
        'Use.OuterStack, code.rpl, stack',
        'Use.OuterStack, cpu.cpl, stack',
      ],
    ],
  },
  {
    file: 'transfers/jump-call.ts',
    firstCheck: 'every use of a descriptor',
    edits: [
      [
        'a call gate is validated for every ring',
        'Use.CallGate, cpu.cpl, gate',
        'Use.CallGate, 3, gate',
      ],
    ],
  },
  {
    file: 'transfers/gates.ts',
    firstCheck: 'every use of a descriptor',
    edits: [
      [
        'an inner stack is validated for ring 0 whatever its ring',
        'Use.InnerStack, code.dpl, stack',
        'Use.InnerStack, 0, stack',
      ],
    ],
  },
];
