/** Faults in the fast loop, the access test and the micro-ops. */
import type { FaultGroup } from './faults';

export const IN_INSTRUCTIONS: FaultGroup[] = [
  {
    file: 'fast-path/direct-access.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      ['ring 3 reads a supervisor page', 'tlb[entry | tag]', 'tlb[entry | (tag & WRITE_TAG)]'],
      [
        'a write needs only the right to read the page',
        'tlb[entry | tag]',
        'tlb[entry | (tag & ~WRITE_TAG)]',
      ],
      [
        'a write needs only the right to read the segment',
        'tag & WRITE_TAG ? segment.writable : segment.readable',
        'segment.readable',
      ],
      [
        'an access may cross into the next page',
        '(linear + size - 1) & ~PAGE_OFFSET',
        'linear & ~PAGE_OFFSET',
      ],
      [
        'an expand-down segment is taken as an ordinary one',
        '(offset - segment.first) | 0',
        'offset',
      ],
      ['an access may end past the limit', ' || (length - distance) >>> 0 < size >>> 0', ''],
    ],
  },
  {
    file: 'fast-path/micro-ops.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      ['a load has the rights of ring 0', 'op.size, tag);', 'op.size, 0);'],
      ['a store has the rights of ring 0', 'tag | WRITE_TAG', 'WRITE_TAG'],
      ['a store needs only the right to read', 'tag | WRITE_TAG', 'tag'],
      [
        'a jump after a comparison takes no step',
        'budget = (budget - 1) | 0;\n        break;',
        'break;',
      ],
      ['a jump after a comparison ignores the budget', 'budget === 1', 'false'],
      ['a jump after a comparison may end past the limit', 'op.end > end', 'false'],
      [
        'a push from memory ignores the guards',
        'index < 0 || memory.guards[index >> GUARD_SHIFT] !== 0) return false',
        'index < 0) return false',
      ],
      ['a push from memory moves all of ESP on a 16-bit stack', 'ss.big ? -1 : 0xffff', '-1'],
      [
        'a store ignores the guards',
        ' || memory.guards[index >> GUARD_SHIFT] !== 0) break loop',
        ') break loop',
      ],
      ['RET ignores the limit of CS', 'if (target < first || target >= end) break loop;', ''],
      [
        'RET accepts a target one byte past the limit',
        'target < first || target >= end',
        'target < first || target > end',
      ],
      [
        'CALL ignores the limit of CS',
        'if (next.offset < first || next.offset >= end) break loop;',
        '',
      ],
      [
        'POP of a segment register moves ESP before it refuses',
        'if (!tryLoadSegment(cpu, op.segmentOperand, value & 0xffff)) break loop;\n          words[ESP] = merge(words[ESP], offset + op.size, op.addressMask);',
        'words[ESP] = merge(words[ESP], offset + op.size, op.addressMask);\nif (!tryLoadSegment(cpu, op.segmentOperand, value & 0xffff)) break loop;',
      ],
      [
        'LOOP counts before it finds its target past the limit',
        'if (op.target.offset < first || op.target.offset >= end) break loop;\n        words[ECX] = merge(words[ECX], words[ECX] - 1, op.outputMask);',
        'words[ECX] = merge(words[ECX], words[ECX] - 1, op.outputMask);\nif (op.target.offset < first || op.target.offset >= end) break loop;',
      ],
    ],
  },
  {
    file: 'fast-path/micro-ops.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      [
        'a segment load has the wrong step number',
        'cpu.budget = budget;\n        if (!tryLoadSegment(cpu, op.segmentOperand, words',
        'if (!tryLoadSegment(cpu, op.segmentOperand, words',
      ],
    ],
  },
  {
    file: 'fast-path/micro-ops.ts',
    firstCheck: 'operands',
    edits: [
      ['PUSH of a segment register writes four bytes', 'size = 2;', ''],
      ['LODS and STOS ignore DF', 'cpu.systemFlags & FLAG_DF ? -size : size', 'size'],
      [
        'RET n moves all of ESP on a 16-bit stack',
        'op.size + op.immediate, op.addressMask',
        'op.size + op.immediate, -1',
      ],
      [
        'POP ESP adds to the value that it pops',
        'words[ESP] = merge(words[ESP], offset + op.size, op.addressMask);\n          words[op.output] = merge(words[op.output], value, op.outputMask);',
        'words[op.output] = merge(words[op.output], value, op.outputMask);\nwords[ESP] = merge(words[ESP], words[ESP] + op.size, op.addressMask);',
      ],
      [
        'NEG takes its carries from the operand alone',
        '(b | result) & FLAG_CARRIES',
        'b & FLAG_CARRIES',
      ],
      ['SHR leaves OF clear', 'carriesFor(almost & 1, almost >>> 31)', 'carriesFor(almost & 1, 0)'],
      ['a narrow comparison with memory takes CF from bit 31', '(borrows << op.spare)', 'borrows'],
      [
        'MOVSX from AH reads AL',
        '((words[op.right] >> op.rightShift) << op.spare)',
        '(words[op.right] << op.spare)',
      ],
    ],
  },
  {
    file: 'fast-path/calculations.ts',
    firstCheck: 'operands',
    edits: [
      ['DIV ignores the upper half', ' || (words[EDX] & mask) !== 0', ''],
      ['DIV takes a large dividend as negative', ' || dividend < 0', ''],
      [
        'SBB ignores the carry',
        'difference(words, a, b, carry(words), spare)',
        'difference(words, a, b, 0, spare)',
      ],
    ],
  },
  {
    file: 'fast-path/calculations.ts',
    firstCheck: 'operands',
    edits: [['MUL loses a carry into its upper half', ' + (second >>> 16)', '']],
  },
  {
    file: 'state/flags.ts',
    firstCheck: 'operands',
    edits: [
      [
        'a branch ignores a sign that POPF loaded',
        '((result >>> 31) ^ (carries & INVERT_SIGN))',
        '(result >>> 31)',
      ],
    ],
  },
  {
    file: 'fast-path/predecode.ts',
    firstCheck: 'operands',
    edits: [
      ['a shift by 32 changes the flags', '!(immediate & SHIFT_COUNT_MASK)', '!immediate'],
      ['STOS heeds a segment override', 'if (!loads) op.segment = cpu.es;', ''],
      [
        'LOOP counts by the operand size',
        'op.outputMask = maskOf(addressSize);',
        'op.outputMask = maskOf(operandSize);',
      ],
      [
        'an immediate is left over from an earlier instruction',
        'operand.value | 0 : 0;',
        'operand.value | 0 : op.immediate;',
      ],
      ['a push keeps the index of an earlier instruction', 'op.index = NO_REGISTER;', ''],
      ['LEAVE pops from the address in eSP', 'op.base = EBP;', ''],
    ],
  },
  {
    file: 'fast-path/predecode.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      [
        'a branch with the other operand size takes the fast path',
        'if (operandSize !== (around.bigCode ? 4 : 2)) return MicroOp.Ordinary;',
        '',
      ],
    ],
  },
  {
    file: 'fast-path/fast-loop.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      ['an instruction may end past the limit of CS', '| 0) + 1;', '| 0) + 2;'],
      ['a branch may land below offset 0', 'start - atMostFarthest(eip)', '-FARTHEST_BRANCH'],
      ['ring 3 runs in a supervisor page', 'tlb[entry | privilegeTag(cpu.cpl)]', 'tlb[entry]'],
      [
        '16-bit code does not wrap in a large segment',
        'cs.big || cs.signedLimit >>> 16 === 0 ? cs.signedLimit : 0xffff',
        'cs.signedLimit',
      ],
      ['a stop for new code is ignored', 'if (cpu.stopRequested) return Exit.LastStep;', ''],
    ],
  },
  {
    file: 'fast-path/fast-loop.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      [
        'a return to ring 3 stays in a supervisor page',
        'codeTlbIndex(linear) | privilegeTag(cpu.cpl)',
        'codeTlbIndex(linear)',
      ],
      ['a new limit of CS is not noticed', ' || cs.signedLimit !== limit', ''],
    ],
  },
  {
    file: 'fast-path/conditions.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      [
        'alignment checking does not turn the fast path off',
        ' | FLAG_VIP | FLAG_AC;',
        ' | FLAG_VIP;',
      ],
    ],
  },
  {
    file: 'memory/access.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      [
        'a handler lets ring 3 read a supervisor page',
        'size, tag);\n  if (index >= 0) return cpu.memory.load',
        'size, 0);\n  if (index >= 0) return cpu.memory.load',
      ],
      [
        'a handler stores without the guards',
        'cpu.memory.store(index, size, value);\n  else resolveAccess(cpu, segment,',
        'cpu.memory.storeUnguarded(index, size, value);\n  else resolveAccess(cpu, segment,',
      ],
      [
        "the processor's own write needs only the right to read",
        'directSystemIndex(cpu, linear, size, WRITE_TAG)',
        'directSystemIndex(cpu, linear, size, 0)',
      ],
      [
        'a handler skips the rules on the slow path',
        'cpu.onSlowPath === true ? -1 : ramIndex(',
        'ramIndex(',
      ],
    ],
  },
  {
    file: 'fast-path/string-blocks.ts',
    firstCheck: 'instructions with obstacles',
    edits: [
      [
        'a block fill ignores the guards',
        'unguardedLength(cpu, to, room) & -size;\n  const',
        'room & -size;\n  const',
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
        'size, tag | WRITE_TAG)',
        'size, tag)',
      ],
      [
        'a block ends its page by the offset, and not by the address',
        'PAGE_SIZE - ((segment.base + offset) & PAGE_OFFSET)',
        'PAGE_SIZE - (offset & PAGE_OFFSET)',
      ],
      ['a block ignores DF', 'cpu.systemFlags & FLAG_DF ?', 'false ?'],
      ['REP goes on after it has overwritten itself', ' && decoded.isDecoded', ''],
      ['REP goes on after a stop', ' && !cpu.stopRequested', ''],
    ],
  },
];
