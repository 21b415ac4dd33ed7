/** Faults in INT, call gates, RETF and IRET. */
import type { FaultGroup } from './faults';

export const IN_TRANSFERS: FaultGroup[] = [
  {
    file: 'fast-path/far-transfers.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      ['an interrupt gate leaves IF set', 'cpu.systemFlags &= target.keptFlags;', ''],
      ['the limit of the TSS is ignored', ' || !reaches(tr, position + 2 * SLOT - 1)', ''],
      [
        'the limit of the TSS is one byte too generous',
        'position + 2 * SLOT - 1',
        'position + 2 * SLOT - 2',
      ],
      ['a gate leaves NT set', '~flagsClearedByGate(kind)', '~flagsClearedByGate(kind) | FLAG_NT'],
      [
        'the frame has no arithmetic flags',
        'frame + 2 * SLOT, cpu.eflags',
        'frame + 2 * SLOT, cpu.systemFlags',
      ],
      [
        'only half of the saved SS is written',
        'view.setInt32(frame + bytes - SLOT,',
        'view.setInt16(frame + bytes - SLOT,',
      ],
      [
        'an entry point may lie one byte past the limit',
        '!reaches(code, offset)) return null',
        '!reaches(code, offset - 1)) return null',
      ],
      [
        'a return may land one byte past the limit',
        '!reaches(code, offset)) return false',
        '!reaches(code, offset - 1)) return false',
      ],
      [
        'a frame is written over guarded memory',
        ' || unguardedLength(cpu, frame, bytes) < bytes',
        '',
      ],
      [
        'only the first line of a frame is checked for guards',
        'unguardedLength(cpu, frame, bytes) < bytes',
        'unguardedLength(cpu, frame, bytes) === 0',
      ],
      [
        'the last line of a frame is not checked for guards',
        'unguardedLength(cpu, frame, bytes) < bytes',
        'unguardedLength(cpu, frame, bytes) < bytes - SLOT',
      ],
      [
        'a frame needs only the right to read',
        'privilegeTag(ring) | WRITE_TAG',
        'privilegeTag(ring)',
      ],
      [
        'an inner frame is checked against the old stack',
        'cpu.tlb.words, stack, bottom',
        'cpu.tlb.words, ss, bottom',
      ],
      ['an inner stack may be a 16-bit one', ' && inner.segment.big', ''],
      ['only half of SS0:ESP0 must lie in the page', '| 0, 2 * SLOT, 0)', '| 0, SLOT, 0)'],
      ['RETF n does not release the outer parameters', 'true) + parameterBytes;', 'true);'],
      [
        'a gate ignores the B bit of the old stack',
        'target === null || !ss.big',
        'target === null',
      ],
      [
        'every ring gets the stack pointer of ring 0',
        'view.getInt32(saved, true)',
        'view.getInt32(saved - ring * 8, true)',
      ],
      [
        'a return keeps privileged data segments',
        'if (!allSurvive) clearPrivilegedSegments(cpu);',
        '',
      ],
      [
        'a gate does not settle the performance counters',
        'target.code);\n  setCpl(cpu, ring);',
        'target.code);\n  cpu.cpl = ring;',
      ],
      [
        'IRET loads the flags with the rights of the new ring',
        'cpu.nmiBlocked = false;',
        'cpu.nmiBlocked = false;\nsetCpl(cpu, ring);',
      ],
      ['IRET leaves NMIs blocked', 'cpu.nmiBlocked = false;', ''],
      ['IRET ignores NT', ' || (isInterrupt && cpu.systemFlags & FLAG_NT)', ''],
      ['the observer is not told of INT n', "cpu.observer.interrupt?.('software', vector);", ';'],
      [
        'parameters are copied from the bottom up',
        'for (let at = parameterBytes - SLOT; at >= 0; at -= SLOT) {',
        'for (let at = 0; at < parameterBytes; at += SLOT) {',
      ],
      [
        'the outer SS may lie past the limit of the stack',
        'topOfStack(cpu, bytes + 2 * SLOT)',
        'topOfStack(cpu, bytes + SLOT)',
      ],
      [
        'ring 3 returns through a frame in a supervisor page',
        'bytes, privilegeTag(cpu.cpl))',
        'bytes, 0)',
      ],
      [
        'only the lowest slot of a frame is checked',
        'stack, bottom, bytes,',
        'stack, bottom, SLOT,',
      ],
      [
        'only the first parameter must lie within the limit',
        'topOfStack(cpu, parameterBytes)',
        'topOfStack(cpu, SLOT)',
      ],
      [
        'a null selector keeps its RPL on a return',
        'segment.dpl >= ring : segment.selector === 0',
        'segment.dpl >= ring : true',
      ],
      ['GS is not looked at on a return', 'survivesReturn(cpu.gs, ring)', 'true'],
    ],
  },
  {
    file: 'fast-path/far-transfers.ts',
    firstCheck: 'bit flips',
    edits: [
      ['IRET to virtual-8086 mode is taken as an ordinary one', 'image & FLAG_VM || ', ''],
      ['an outer stack may be a 16-bit one', ' || !outer.segment.big', ''],
      ['a 16-bit gate is taken as a 32-bit one', '!(kind & KIND_32_BIT) || ', ''],
      ['a 16-bit TSS is read as a 32-bit one', '!(tr.kind & KIND_32_BIT) || ', ''],
      [
        'CS keeps the RPL of the gate',
        '(selector & SELECTOR_WITHOUT_RPL) | ring',
        'selector | ring',
      ],
      ['an interrupt gate copies parameters', 'isCallGate(kind) && ', ''],
    ],
  },
  {
    file: 'fast-path/far-transfers.ts',
    firstCheck: 'random transfers',
    edits: [
      [
        'a gate to conforming code changes the ring',
        'isConforming(code.kind) ? cpu.cpl : code.dpl',
        'code.dpl',
      ],
      ['a return ignores the B bit of the stack', 'frame < 0 || !ss.big', 'frame < 0'],
      [
        'a segment one ring too far in survives a return',
        'segment.dpl >= ring :',
        'segment.dpl + 1 >= ring :',
      ],
    ],
  },
  {
    file: 'fast-path/far-transfers.ts',
    firstCheck: 'corner cases',
    edits: [
      ['a frame in ring 3 has the rights of ring 0', 'privilegeTag(ring) | WRITE_TAG', 'WRITE_TAG'],
    ],
  },
  {
    file: 'fast-path/predecode.ts',
    firstCheck: 'random transfers',
    edits: [
      [
        'a 16-bit RETF or IRET takes the fast path',
        'if (instruction.operandSize !== 4) return MicroOp.System;',
        '',
      ],
    ],
  },
  {
    file: 'fast-path/fast-loop.ts',
    firstCheck: 'random transfers',
    edits: [
      ['a far transfer in virtual-8086 mode takes the fast path', ' || !usesDescriptors(cpu)', ''],
    ],
  },
  {
    file: 'fast-path/conditions.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      [
        'IRET may set TF and go on at full speed',
        'cpu.systemFlags & SLOW_FLAGS || isSignalled(cpu)',
        'isSignalled(cpu)',
      ],
      [
        'IRET lets no waiting interrupt in',
        'cpu.systemFlags & SLOW_FLAGS || isSignalled(cpu)',
        'cpu.systemFlags & SLOW_FLAGS',
      ],
      ['the observer is not told of a new ring', '  noteRing(cpu);', ''],
    ],
  },
];
