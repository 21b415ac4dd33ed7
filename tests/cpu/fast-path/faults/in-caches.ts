/** Faults in what the caches keep, and when they forget it. */
import type { FaultGroup } from './faults';

export const IN_CACHES: FaultGroup[] = [
  {
    file: 'segments/verdicts.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      ['a new GDTR is ignored', ' || known.table !== cpu.gdtr', ''],
      ['a new LDTR is ignored', 'if (!(selector & SELECTOR_TI)) return known;', 'return known;'],
      ['a new IDTR is ignored', ' && known.table === cpu.idtr', ''],
      ['a null LDTR is ignored', 'return usable && ', 'return '],
      ['the limit of the LDT is ignored', ' && signedLimit === known.ldtLimit', ''],
      ['a descriptor is not guarded', 'cpu.memory.guardDescriptor(index, DESCRIPTOR_SIZE);', ''],
      ['verdicts are used in an observed run', ' && cpu.onSlowPath === false', ''],
    ],
  },
  {
    file: 'segments/verdicts.ts',
    firstCheck: 'every use of a descriptor',
    edits: [
      ['the ring is not part of the key', '(ring << 16) | selector', 'selector'],
      ['all uses share their verdicts', 'use * PLACES_PER_USE + ', ''],
      [
        'the RPL is not part of the key',
        '(ring << 16) | selector',
        '(ring << 16) | (selector & ~3)',
      ],
    ],
  },
  {
    file: 'segments/verdicts.ts',
    firstCheck: 'corner cases',
    edits: [
      [
        'a gate that changed since it was read is approved',
        'cpu.memory.loadSigned(index, 4) !== low || ',
        '',
      ],
    ],
  },
  {
    file: 'interrupts/delivery.ts',
    firstCheck: 'corner cases',
    edits: [
      ['an exception approves a gate for INT n', 'if (!cpu.external) cpu.verdicts', 'cpu.verdicts'],
    ],
  },
  {
    file: 'segments/load.ts',
    firstCheck: 'bit flips',
    edits: [
      [
        'a data segment is approved before its P bit is checked',
        'rules.dataIsPresent.enforce(cpu, data);',
        'cpu.verdicts.approve(cpu, Use.Data, cpu.cpl, data);\nrules.dataIsPresent.enforce(cpu, data);',
      ],
    ],
  },
  {
    file: 'cpu.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      [
        'verdicts outlive a TLB entry',
        'new Tlb(() => this.verdicts.forget())',
        'new Tlb(() => {})',
      ],
      [
        'verdicts outlive a write',
        'descriptorChanged: () => this.verdicts.forget()',
        'descriptorChanged: () => {}',
      ],
    ],
  },
  {
    file: 'tlb.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      ['verdicts outlive a TLB entry that another page replaces', 'else this.entryLost();', ''],
    ],
  },
  {
    file: 'physical-memory.ts',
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
    file: 'segment-register.ts',
    firstCheck: 'transfers with obstacles',
    edits: [['a quick load keeps the old right to write', 'this.writable = other.writable;', '']],
  },
  {
    file: 'code-cache.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      [
        'a write to the last byte of the longest instruction is missed',
        'MAX_INSTRUCTION_LENGTH + 1',
        'MAX_INSTRUCTION_LENGTH + 2',
      ],
    ],
  },
  {
    file: 'code-cache.ts',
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
        'an outer stack is approved for the ring that is left',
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
        'a call gate is approved for every ring',
        'cpu.verdicts.approve(cpu, Use.CallGate, cpu.cpl, gate);',
        'cpu.verdicts.approve(cpu, Use.CallGate, 3, gate);',
      ],
    ],
  },
  {
    file: 'transfers/gates.ts',
    firstCheck: 'every use of a descriptor',
    edits: [
      [
        'an inner stack is approved for ring 0 whatever its ring',
        'Use.InnerStack, code.dpl, stack',
        'Use.InnerStack, 0, stack',
      ],
    ],
  },
];
