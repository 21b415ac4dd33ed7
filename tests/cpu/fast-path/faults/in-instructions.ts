/** Faults in the fast loop and the short cuts of ordinary instructions. */
import type { FaultGroup } from './faults';

export const IN_INSTRUCTIONS: FaultGroup[] = [
  {
    file: 'short-cuts.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      ['ring 3 reads a supervisor page', 'entry | userTag | writeTag', 'entry | writeTag'],
      [
        'a write needs only the right to read the page',
        'entry | userTag | writeTag',
        'entry | userTag',
      ],
      [
        'a write needs only the right to read the segment',
        'writeTag === 0 ? segment.readable : segment.writable',
        'segment.readable',
      ],
      [
        'an access may cross into the next page',
        '(linear + size - 1) & ~PAGE_OFFSET',
        'linear & ~PAGE_OFFSET',
      ],
      [
        'a store ignores the guards',
        'return writeTag !== 0 && cpu.memory.guards[index >> GUARD_SHIFT] !== 0 ? -1 : index;',
        'return index;',
      ],
      [
        'an expand-down segment is taken as an ordinary one',
        '(offset - segment.first) | 0',
        'offset',
      ],
      ['RET ignores the limit of CS', 'if (target > cpu.cs.limit) return false;', ''],
      [
        'RET accepts a target one byte past the limit',
        'target > cpu.cs.limit)',
        'target > cpu.cs.limit + 1)',
      ],
      [
        'POP of a segment register moves ESP before it refuses',
        'if (index < 0 || !loadSegment(cpu, slot.subject, cpu.memory.loadSigned(index, 2))) return false;\n  words[ESP] = merge(words[ESP], words[ESP] + slot.size, slot.addressMask);',
        'if (index < 0) return false;\nwords[ESP] = merge(words[ESP], words[ESP] + slot.size, slot.addressMask);\nif (!loadSegment(cpu, slot.subject, cpu.memory.loadSigned(index, 2))) return false;',
      ],
    ],
  },
  {
    file: 'short-cuts.ts',
    firstCheck: 'operands',
    edits: [
      [
        'PUSH of a segment register writes four bytes',
        'put(index, 2, slot.subject',
        'put(index, slot.size, slot.subject',
      ],
      ['DIV ignores the upper half', ' || (words[EDX] & outputMask) !== 0', ''],
      ['DIV takes a large dividend as negative', ' || dividend < 0', ''],
      ['LODS and STOS ignore DF', 'systemFlags & FLAG_DF ? -size : size', 'size'],
      [
        'SBB ignores the carry',
        'difference(words, a, b, carry(words), spare)',
        'difference(words, a, b, 0, spare)',
      ],
      [
        'RET n moves all of ESP on a 16-bit stack',
        'slot.size + slot.immediate, slot.addressMask',
        'slot.size + slot.immediate, -1',
      ],
      [
        'POP ESP adds to the value that it pops',
        '  words[ESP] = merge(words[ESP], words[ESP] + slot.size, slot.addressMask);\n  words[slot.output] = merge(words[slot.output], cpu.memory.loadSigned(index, slot.size), slot.outputMask);',
        '  words[slot.output] = merge(words[slot.output], cpu.memory.loadSigned(index, slot.size), slot.outputMask);\n  words[ESP] = merge(words[ESP], words[ESP] + slot.size, slot.addressMask);',
      ],
    ],
  },
  {
    file: 'slot.ts',
    firstCheck: 'operands',
    edits: [
      ['a shift by 32 changes the flags', '!(immediate & SHIFT_COUNT_MASK)', '!immediate'],
      ['STOS heeds a segment override', 'if (!loads) slot.segment = cpu.es;', ''],
      [
        'LOOP counts by the operand size',
        'slot.outputMask = maskOf(addressSize);',
        'slot.outputMask = maskOf(operandSize);',
      ],
      [
        'an immediate is left over from an earlier instruction',
        'operand.value | 0 : 0;',
        'operand.value | 0 : slot.immediate;',
      ],
    ],
  },
  {
    file: 'fast-loop.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      ['an instruction may end past the limit of CS', 'start + ahead + 1', 'start + ahead + 2'],
      [
        'CALL ignores the limit of CS',
        'if (taken.offset < first || taken.offset >= end) break loop;\n        if (!push',
        'if (!push',
      ],
      ['a branch may land below offset 0', 'eip >= 0 && eip < start ? start - eip : 0', '0'],
      ['ring 3 runs in a supervisor page', 'tlb[entry | privilegeTag(cpu.cpl)]', 'tlb[entry]'],
      [
        '16-bit code does not wrap in a large segment',
        'cs.big || cs.signedLimit >>> 16 === 0 ? cs.signedLimit : 0xffff',
        'cs.signedLimit',
      ],
      ['a stop for new code is ignored', 'if (cpu.stopRequested) return Exit.LastStep;', ''],
      [
        'LOOP counts before it finds its target past the limit',
        'if (taken.offset < first || taken.offset >= end) break loop;\n        words[ECX] = merge(words[ECX], words[ECX] - 1, slot.outputMask);',
        'words[ECX] = merge(words[ECX], words[ECX] - 1, slot.outputMask);\nif (taken.offset < first || taken.offset >= end) break loop;',
      ],
    ],
  },
  {
    file: 'fast-loop.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      [
        'a return to ring 3 stays in a supervisor page',
        'codeTlbIndex(linear) | privilegeTag(cpu.cpl)',
        'codeTlbIndex(linear)',
      ],
      ['a new limit of CS is not noticed', ' || cs.signedLimit !== limit', ''],
      [
        'a segment load has the wrong step number',
        'cpu.budget = budget;\n        if (!loadSegment',
        'if (!loadSegment',
      ],
    ],
  },
  {
    file: 'attention.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      [
        'alignment checking does not turn the short cuts off',
        ' | FLAG_VIP | FLAG_AC)',
        ' | FLAG_VIP)',
      ],
    ],
  },
  {
    file: 'access.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      [
        'a handler lets ring 3 read a supervisor page',
        'size, tag);\n  if (index >= 0) return cpu.memory.load',
        'size, 0);\n  if (index >= 0) return cpu.memory.load',
      ],
      [
        'a handler stores without the guards',
        'if (index >= 0) cpu.memory.store(index, size, value);\n  else place(cpu, segment,',
        'if (index >= 0) cpu.memory.storeUnguarded(index, size, value);\n  else place(cpu, segment,',
      ],
      [
        "the processor's own write needs only the right to read",
        'linearIndex(cpu, linear | 0, size, WRITE_TAG)',
        'linearIndex(cpu, linear | 0, size, 0)',
      ],
    ],
  },
  {
    file: 'integer/string-blocks.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      [
        'a block fill ignores the guards',
        'const length = unguarded(cpu, to, room) & -size;\n  const',
        'const length = room & -size;\n  const',
      ],
      ['a block runs past the limit', 'last - offset + 1', 'last - offset + 2'],
      [
        'a block does not wrap with 16-bit addresses',
        'Math.min(segment.last, truncate(-1, width))',
        'segment.last',
      ],
      ['a block copy ignores the end of its source', 'reach(source, sourceOffset, width),', ''],
      ['a block copy ignores an overlap', 'to > from ? to - from : PAGE_SIZE,', ''],
      [
        'a block copy needs only the right to read its destination',
        'const to = directIndex(cpu, cpu.es, offset, size, true);\n  if (from',
        'const to = directIndex(cpu, cpu.es, offset, size, false);\n  if (from',
      ],
      [
        'a block ends its page by the offset, and not by the address',
        'PAGE_SIZE - ((segment.base + offset) & PAGE_OFFSET)',
        'PAGE_SIZE - (offset & PAGE_OFFSET)',
      ],
    ],
  },
  {
    file: 'integer/strings.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      ['a block ignores DF', ' && !(cpu.systemFlags & FLAG_DF)', ''],
      ['REP goes on after it has overwritten itself', ' || cpu.code.version !== codeVersion', ''],
    ],
  },
  {
    file: 'slot.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      [
        'a branch with the other operand size takes the short cut',
        'if (operandSize !== (page.bigCode ? 4 : 2)) return Shape.Ordinary;',
        '',
      ],
    ],
  },
];
