/** Task switches: first the checks before the commit point, then those after it. */
import { isBusyTss, isCode, isReadable, isWritable, LDT, limitOf } from '../../x86/descriptor';
import { GP, TS } from '../../x86/exceptions';
import { tssLayoutOf } from '../../x86/tss';
import { RUNNING_RING, limit, lookupContext, SAVED_RING } from './entry-operands';
import { comparison, CONSTANT, hexOperand } from './operands';
import {
  dplAtMost,
  dplEquals,
  entryRule,
  inGdt,
  notNull,
  ofKind,
  presentRule,
  rplEquals,
  withinReach,
  inCurrentTss,
} from './descriptor-rules';

export const tssPrivilege = withinReach(['tss-privilege', GP, 'vol. 3, 7.3'], RUNNING_RING);
export const linkInGdt = inGdt(['link-in-gdt', TS, 'vol. 3, 7.4']);
export const linkIsBusyTss = ofKind(['link-type', TS, 'vol. 3, 7.4'], 'busy-tss', isBusyTss);

export const newTssIsLongEnough = entryRule(
  ['tss-limit', TS, 'vol. 3, 7.2.2'],
  (_, tss) => limitOf(tss.low, tss.high) >= tssLayoutOf(tss.kind).minimumLimit,
  (cpu, tss) =>
    comparison(
      limit(cpu, tss),
      '≥',
      hexOperand('constant', tssLayoutOf(tss.kind).minimumLimit, 2, CONSTANT),
      ...lookupContext(cpu, tss),
    ),
);

export const oldTssIsLongEnough = inCurrentTss(['old-tss-limit', TS, 'vol. 3, 6.15']);

const AFTER_COMMIT = 'vol. 3, 7.3';

export const taskLdtInGdt = inGdt(['task-ldt-in-gdt', TS, AFTER_COMMIT]);
export const taskLdtIsLdt = ofKind(
  ['task-ldt-type', TS, AFTER_COMMIT],
  'ldt',
  (kind) => kind === LDT,
);
export const taskLdtIsPresent = presentRule(['task-ldt-present', TS, AFTER_COMMIT]);

export const taskStackNotNull = notNull(['task-stack-not-null', TS, AFTER_COMMIT]);
export const taskStackIsWritableData = ofKind(
  ['task-stack-type', TS, AFTER_COMMIT],
  'writable',
  isWritable,
);
export const taskStackDpl = dplEquals(['task-stack-dpl', TS, AFTER_COMMIT], SAVED_RING);
export const taskStackRpl = rplEquals(['task-stack-rpl', TS, AFTER_COMMIT], SAVED_RING);

export const taskDataIsReadable = ofKind(
  ['task-data-type', TS, AFTER_COMMIT],
  'readable',
  isReadable,
);
export const taskDataPrivilege = withinReach(['task-data-privilege', TS, AFTER_COMMIT], SAVED_RING);

export const taskCodeNotNull = notNull(['task-code-not-null', TS, AFTER_COMMIT]);
export const taskCodeIsCode = ofKind(['task-code-type', TS, AFTER_COMMIT], 'code', isCode);
export const taskCodeDpl = dplEquals(['task-code-dpl', TS, AFTER_COMMIT], SAVED_RING);
export const taskConformingDpl = dplAtMost(
  ['task-conforming-privilege', TS, AFTER_COMMIT],
  SAVED_RING,
);
