/** Loading segment registers, LDTR and TR, and asking about selectors. */
import {
  isCallGate,
  isReadable,
  isSegment,
  isTss,
  isBusyTss,
  isWritable,
  LDT,
  TASK_GATE,
} from '../../x86/descriptor';
import { GP, NP, SS } from '../../x86/exceptions';
import { rplOf } from '../../x86/selector';
import type { CpuState } from '../state/cpu-state';
import { RUNNING_RING, levelOperand } from './entry-operands';
import { comparison, INSTRUCTION } from './operands';
import { defineRule } from './rule';
import {
  dplEquals,
  hasLdt,
  inGdt,
  inTable,
  notNull,
  ofKind,
  presentRule,
  rplEquals,
  withinReach,
} from './descriptor-rules';

export const selectorHasLdt = hasLdt(['selector-has-ldt', GP, 'vol. 3, 3.5.1']);
export const selectorInTable = inTable(['selector-in-table', GP, 'vol. 3, 5.3']);

export const dataIsReadable = ofKind(['data-type', GP, 'vol. 3, 5.4'], 'readable', isReadable);
export const dataPrivilege = withinReach(['data-privilege', GP, 'vol. 3, 5.6'], RUNNING_RING);
export const dataIsPresent = presentRule(['data-present', NP, 'vol. 3, 3.4.5']);

export const stackNotNull = notNull(['stack-not-null', GP, 'vol. 3, 5.4.1']);
export const stackRplEqualsCpl = rplEquals(['stack-rpl', GP, 'vol. 3, 5.7'], RUNNING_RING);
export const stackIsWritableData = ofKind(
  ['stack-type', GP, 'vol. 3, 5.4'],
  'writable',
  isWritable,
);
export const stackDplEqualsCpl = dplEquals(['stack-dpl', GP, 'vol. 3, 5.7'], RUNNING_RING);
export const stackIsPresent = presentRule(['stack-present', SS, 'vol. 3, 6.15']);

export const ldtInGdt = inGdt(['ldt-in-gdt', GP, 'vol. 3, 3.5.1']);
export const ldtIsLdt = ofKind(['ldt-type', GP, 'vol. 2, LLDT'], 'ldt', (kind) => kind === LDT);
export const ldtIsPresent = presentRule(['ldt-present', NP, 'vol. 2, LLDT']);

export const tssNotNull = notNull(['tss-not-null', GP, 'vol. 2, LTR']);
export const tssInGdt = inGdt(['tss-in-gdt', GP, 'vol. 3, 7.2.2']);
export const tssIsTss = ofKind(['tss-type', GP, 'vol. 3, 7.2.2'], 'tss', isTss);
export const tssIsAvailable = ofKind(
  ['tss-available', GP, 'vol. 3, 7.4.1'],
  'available-tss',
  (kind) => isTss(kind) && !isBusyTss(kind),
);
export const tssIsPresent = presentRule(['tss-present', NP, 'vol. 3, 7.3']);

// LAR, LSL, VERR and VERW answer with ZF, so their rules raise nothing.
const hasLimit = (kind: number): boolean => isSegment(kind) || isTss(kind) || kind === LDT;
const hasRights = (kind: number): boolean =>
  hasLimit(kind) || isCallGate(kind) || kind === TASK_GATE;

export const queryNotNull = notNull(['query-not-null', null, 'vol. 3, 5.10.1']);
export const queryHasLdt = hasLdt(['query-has-ldt', null, 'vol. 3, 5.10.1']);
export const queryInTable = inTable(['query-in-table', null, 'vol. 3, 5.10.1']);
export const queryPrivilege = withinReach(
  ['query-privilege', null, 'vol. 3, 5.10.1'],
  RUNNING_RING,
);
export const queryHasRights = ofKind(['lar-type', null, 'vol. 3, 5.10.1'], 'has-rights', hasRights);
export const queryHasLimit = ofKind(['lsl-type', null, 'vol. 3, 5.10.3'], 'has-limit', hasLimit);
export const queryIsReadable = ofKind(
  ['verr-type', null, 'vol. 3, 5.10.2'],
  'readable',
  isReadable,
);
export const queryIsWritable = ofKind(
  ['verw-type', null, 'vol. 3, 5.10.2'],
  'writable',
  isWritable,
);

export const rplNeedsNoAdjusting = defineRule({
  id: 'arpl-level',
  fault: null,
  sdm: 'vol. 3, 5.10.4',
  holds: (_: CpuState, selector: number, caller: number) => rplOf(selector) >= rplOf(caller),
  compare: (_, selector, caller) =>
    comparison(
      levelOperand('rpl', rplOf(selector), INSTRUCTION, 'rpl', 'selector'),
      '≥',
      levelOperand('caller-rpl', rplOf(caller), INSTRUCTION, 'cpl', 'caller'),
    ),
});
