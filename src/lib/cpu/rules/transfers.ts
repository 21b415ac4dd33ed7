/** Far jumps, calls and returns, call gates and the stack switch. */
import { isCallGate, isCode, isTss, isWritable, limitOf, TASK_GATE } from '../../x86/descriptor';
import { GP, NP, SS, TS } from '../../x86/exceptions';
import type { CpuState } from '../state/cpu-state';
import type { SegmentRegister } from '../state/segment-register';
import type { TableEntry } from '../state/table-entry';
import {
  cpl,
  RUNNING_RING,
  entryPoint,
  INNER_RING,
  levelOperand,
  limit,
  selectorOrVector,
  lookupContext,
  rpl,
  SAVED_RING,
} from './entry-operands';
import { comparison, hexOperand, inCache, INSTRUCTION, selectorOperand } from './operands';
import { defineRule } from './rule';
import {
  dplAtMost,
  dplEquals,
  entryRule,
  hasLdt,
  inTable,
  notNull,
  ofKind,
  presentRule,
  rplEquals,
  withinReach,
  inCurrentTss,
} from './descriptor-rules';

const isTarget = (kind: number): boolean =>
  isCode(kind) || isCallGate(kind) || kind === TASK_GATE || isTss(kind);

export const targetNotNull = notNull(['target-not-null', GP, 'vol. 3, 5.4.1']);
export const targetIsReachable = ofKind(['target-type', GP, 'vol. 3, 5.8'], 'far-target', isTarget);
export const codeDplEqualsCpl = dplEquals(['code-dpl', GP, 'vol. 3, 5.8.1.1'], RUNNING_RING);
export const codeRplAtMostCpl = entryRule(
  ['code-rpl', GP, 'vol. 3, 5.8.1.1'],
  (cpu, code) => code.rpl <= cpu.cpl,
  (cpu, code) => comparison(rpl(cpu, code), '≤', cpl(cpu), selectorOrVector(cpu, code)),
);
export const conformingPrivilege = dplAtMost(
  ['conforming-privilege', GP, 'vol. 3, 5.8.1.2'],
  RUNNING_RING,
);
export const codeIsPresent = presentRule(['code-present', NP, 'vol. 3, 3.4.5']);

export const entryPointInLimit = defineRule({
  id: 'entry-point-in-limit',
  fault: GP,
  sdm: 'vol. 3, 5.3',
  holds: (_: CpuState, code: TableEntry) => code.offset >>> 0 <= limitOf(code.low, code.high),
  compare: (cpu, code) =>
    comparison(entryPoint(cpu, code), '≤', limit(cpu, code), ...lookupContext(cpu, code)),
});

export const realEntryPointInLimit = defineRule({
  id: 'real-entry-point-in-limit',
  fault: GP,
  sdm: 'vol. 2, JMP',
  holds: (cpu: CpuState, offset: number) => offset <= cpu.cs.limit,
  compare: (cpu, offset) =>
    comparison(
      hexOperand('offset', offset, 8, INSTRUCTION),
      '≤',
      hexOperand('limit', cpu.cs.limit, 8, inCache('cs', 'limit')),
    ),
});

export const gatePrivilege = withinReach(['gate-privilege', GP, 'vol. 3, 5.8.4'], RUNNING_RING);
export const gateIsPresent = presentRule(['gate-present', NP, 'vol. 3, 5.8.3']);
export const gateCodeNotNull = notNull(['gate-code-not-null', GP, 'vol. 3, 5.4.1']);
export const gateCodeIsCode = ofKind(['gate-code-type', GP, 'vol. 3, 5.8.3'], 'code', isCode);
export const gateCodePrivilege = dplAtMost(
  ['gate-code-privilege', GP, 'vol. 3, 5.8.4'],
  RUNNING_RING,
);
export const jumpKeepsLevel = dplEquals(['gate-jump-level', GP, 'vol. 3, 5.8.4'], RUNNING_RING);

export const innerStackInTss = inCurrentTss(['inner-stack-in-tss', TS, 'vol. 3, 5.8.5']);
export const savedSelectorHasLdt = hasLdt(['tss-selector-has-ldt', TS, 'vol. 3, 6.15']);
export const savedSelectorInTable = inTable(['tss-selector-in-table', TS, 'vol. 3, 6.15']);
export const innerStackNotNull = notNull(['inner-stack-not-null', TS, 'vol. 3, 5.8.5']);
export const innerStackRpl = rplEquals(['inner-stack-rpl', TS, 'vol. 3, 5.8.5'], INNER_RING);
export const innerStackDpl = dplEquals(['inner-stack-dpl', TS, 'vol. 3, 5.8.5'], INNER_RING);
export const innerStackIsWritableData = ofKind(
  ['inner-stack-type', TS, 'vol. 3, 5.8.5'],
  'writable',
  isWritable,
);

export const returnCodeNotNull = notNull(['return-code-not-null', GP, 'vol. 3, 5.8.6']);
export const returnCodeIsCode = ofKind(['return-code-type', GP, 'vol. 3, 5.8.6'], 'code', isCode);
export const returnGoesOutward = entryRule(
  ['return-privilege', GP, 'vol. 3, 5.8.6'],
  (cpu, code) => code.rpl >= cpu.cpl,
  (cpu, code) => comparison(rpl(cpu, code), '≥', cpl(cpu), selectorOrVector(cpu, code)),
);
export const returnCodeDpl = dplEquals(['return-code-dpl', GP, 'vol. 3, 5.8.6'], SAVED_RING);
export const returnConformingDpl = dplAtMost(
  ['return-conforming-privilege', GP, 'vol. 3, 5.8.6'],
  SAVED_RING,
);
export const returnStackNotNull = notNull(['return-stack-not-null', GP, 'vol. 3, 5.8.6']);
export const returnStackRpl = rplEquals(['return-stack-rpl', GP, 'vol. 3, 5.8.6'], SAVED_RING);
export const returnStackIsWritableData = ofKind(
  ['return-stack-type', GP, 'vol. 3, 5.8.6'],
  'writable',
  isWritable,
);
export const returnStackDpl = dplEquals(['return-stack-dpl', GP, 'vol. 3, 5.8.6'], SAVED_RING);
export const returnStackIsPresent = presentRule(['return-stack-present', SS, 'vol. 2, RET']);
export const iretStackIsPresent = presentRule(['iret-stack-present', NP, 'vol. 2, IRET']);

export const segmentSurvivesReturn = defineRule({
  id: 'return-keeps-segment',
  fault: null,
  sdm: 'vol. 3, 5.8.6',
  holds: (cpu: CpuState, segment: SegmentRegister) => cpu.cpl <= segment.dpl,
  compare: (cpu, { name, dpl, selector }) =>
    comparison(
      cpl(cpu),
      '≤',
      levelOperand('dpl', dpl, inCache(name, 'dpl'), 'dpl', 'loaded-segment'),
      selectorOperand(name, selector),
    ),
});
