/** Faults in INT, call gates, RETF and IRET. */
import type { FaultGroup } from './faults';

export const IN_TRANSFERS: FaultGroup[] = [
  {
    file: 'transfers/short-cuts.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      [
        'an interrupt gate leaves IF set',
        'cpu.systemFlags &= ~flagsClearedByGate(kindOf(gateHigh));',
        '',
      ],
      ['the limit of the TSS is ignored', ' || position + 2 * SLOT - 1 > tr.limit', ''],
      [
        'the limit of the TSS is one byte too generous',
        '2 * SLOT - 1 > tr.limit',
        '2 * SLOT - 2 > tr.limit',
      ],
      [
        'a gate leaves NT set',
        '~flagsClearedByGate(kindOf(gateHigh))',
        '~(flagsClearedByGate(kindOf(gateHigh)) & ~0x4000)',
      ],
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
        'offset >>> 0 <= loaded.signedLimit >>> 0',
        'offset >>> 0 <= (loaded.signedLimit >>> 0) + 1',
      ],
      [
        'an inner frame is written over guarded memory',
        'if (frame < 0 || isGuarded(cpu, frame, bytes)) return -1;\n\n',
        'if (frame < 0) return -1;\n',
      ],
      [
        'only the first line of a frame is checked for guards',
        'part <= (index + bytes - 1) >> GUARD_SHIFT',
        'part <= index >> GUARD_SHIFT',
      ],
      ['an inner stack may be in a read-only page', 'bytes, WRITE_TAG)', 'bytes, 0)'],
      [
        'the limit of an inner stack is ignored',
        ' || !fits((bottom - stack.first) | 0, bytes, stack.writable)',
        '',
      ],
      ['an inner stack may be a 16-bit one', ' || !stack.big', ''],
      ['only half of SS0:ESP0 must lie in the page', '| 0, 2 * SLOT, 0)', '| 0, SLOT, 0)'],
      [
        'a frame on the same stack needs only the right to read',
        'offset, bytes, true)',
        'offset, bytes, false)',
      ],
      ['RETF n does not release the outer parameters', 'true) + parameterBytes;', 'true);'],
      [
        'a call from a 16-bit stack saves all of ESP',
        'parameters < 0 || !cpu.ss.big',
        'parameters < 0',
      ],
      [
        'every ring gets the stack pointer of ring 0',
        'view.getInt32(saved, true)',
        'view.getInt32(saved - ring * 8, true)',
      ],
      [
        'a return keeps privileged data segments',
        'if (isOutward) clearPrivilegedSegments(cpu);',
        '',
      ],
      [
        'a gate does not settle the performance counters',
        'code.loaded);\n  setCpl(cpu, ring);\n  cpu.eip = offset >>> 0;\n  return',
        'code.loaded);\n  cpu.cpl = ring;\n  cpu.eip = offset >>> 0;\n  return',
      ],
      [
        'IRET loads the flags with the rights of the new ring',
        'if (isInterrupt) loadFlags(',
        'setCpl(cpu, ring);\nif (isInterrupt) loadFlags(',
      ],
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
        'directIndex(cpu, cpu.ss, cpu.words[ESP], bytes, false) : -1',
        '(fits((cpu.words[ESP] - cpu.ss.first) | 0, bytes, cpu.ss.readable) ? linearIndex(cpu, (cpu.ss.origin + cpu.words[ESP]) | 0, bytes, 0) : -1) : -1',
      ],
      [
        'an inner frame may cross into the next page',
        '| 0, bytes, WRITE_TAG)',
        '| 0, SLOT, WRITE_TAG)',
      ],
      [
        'the last line of a frame is not checked for guards',
        '(index + bytes - 1) >> GUARD_SHIFT',
        '(index + bytes - 5) >> GUARD_SHIFT',
      ],
      [
        'only the first parameter must lie within the limit',
        'topOfStack(cpu, parameterBytes)',
        'topOfStack(cpu, SLOT)',
      ],
      ['the base of an inner stack is ignored', '(stack.origin + bottom) | 0', 'bottom'],
    ],
  },
  {
    file: 'transfers/short-cuts.ts',
    firstCheck: 'bit flips',
    edits: [
      ['IRET to virtual-8086 mode is taken as an ordinary one', ' || image & FLAG_VM', ''],
      ['an outer stack may be a 16-bit one', ' || !stack.loaded.big', ''],
      [
        'a 16-bit gate is taken as a 32-bit one',
        'if (!(kindOf(gateHigh) & KIND_32_BIT)) return false;',
        '',
      ],
      ['a 16-bit TSS is read as a 32-bit one', '!(tr.kind & KIND_32_BIT) || ', ''],
      [
        'CS keeps the RPL of the gate',
        '(selector & SELECTOR_WITHOUT_RPL) | ring',
        'selector | ring',
      ],
      ['an interrupt gate copies parameters', 'isInterrupt ? 0 : (gateHigh', '(gateHigh'],
    ],
  },
  {
    file: 'transfers/short-cuts.ts',
    firstCheck: 'random transfers',
    edits: [
      [
        'a gate to conforming code changes the ring',
        'isConforming(code.loaded.kind) ? cpu.cpl : code.loaded.dpl',
        'code.loaded.dpl',
      ],
      [
        'a frame on the same stack ignores its B bit',
        'const frame = cpu.ss.big ? directIndex(cpu, cpu.ss, offset, bytes, true) : -1;',
        'const frame = directIndex(cpu, cpu.ss, offset, bytes, true);',
      ],
      [
        'a gate keeps a negative EIP',
        'cpu.eip = offset >>> 0;\n  return true;',
        'cpu.eip = offset;\n  return true;',
      ],
    ],
  },
  {
    file: 'transfers/iret.ts',
    firstCheck: 'random transfers',
    edits: [
      ['a 16-bit IRET takes the short cut', 'size !== 4 || !returnQuickly', '!returnQuickly'],
    ],
  },
  {
    file: 'segments/load.ts',
    firstCheck: 'transfers with obstacles',
    edits: [
      [
        'a null selector keeps its RPL on a return',
        'segment.dpl >= cpl : segment.selector === 0',
        'segment.dpl >= cpl : true',
      ],
      ['GS is not looked at on a return', ' && suits(gs, cpl)', ''],
    ],
  },
  {
    file: 'segments/load.ts',
    firstCheck: 'random transfers',
    edits: [
      [
        'a segment one ring too far in survives a return',
        'segment.dpl >= cpl :',
        'segment.dpl + 1 >= cpl :',
      ],
    ],
  },
];
