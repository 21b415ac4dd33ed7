/** The slow path from segment and offset to physical bytes, with every rule and trace event. */
import { linearAddress, type Address } from '../../x86/address';
import { CR0_AM } from '../../x86/control-registers';
import { DR7_ENABLES } from '../../x86/debug-registers';
import { isExpandDown, isReadable, isWritable } from '../../x86/descriptor';
import { FLAG_AC } from '../../x86/eflags';
import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import type { CpuState } from '../state/cpu-state';
import { noteDataAccess } from './breakpoints';
import { translate } from './paging';
import type { ResolvedAccess } from './resolved-access';
import * as rules from '../rules/access';
import { alignedAccess } from '../rules/system';
import type { SegmentRegister } from '../state/segment-register';
import { USER_TAG, WRITE_TAG, dataTlbIndex } from '../state/tlb';
import { eventsOf, type AccessEvent, type AccessPurpose } from '../trace';

/** Adds an access to the trace, if there is one. Its later stages are filled in as they pass. */
export function beginAccess(
  cpu: CpuState,
  segment: SegmentRegister | null,
  offset: number | null,
  size: number,
  tag: number,
  purpose: AccessPurpose,
): AccessEvent | null {
  if (!cpu.trace) return null;
  const event: AccessEvent = {
    kind: 'access',
    purpose,
    write: (tag & WRITE_TAG) !== 0,
    size,
    mode: cpu.inSmm && cpu.mode === 'real' ? 'smm' : cpu.mode,
    segment: segment && segment.view(),
    offset,
    linear: null,
    user: (tag & USER_TAG) !== 0,
    pages: [],
    physical: null,
    wrapped: false,
    bytes: [],
    checks: [],
  };
  cpu.trace.push(event);
  return event;
}

/** Gives an access the checks that followed it, whether it passed or faulted. */
export function endAccess({ trace }: CpuState, event: AccessEvent | null): void {
  if (event && trace) event.checks = eventsOf(trace.slice(trace.lastIndexOf(event)), 'check');
}

/** SDM vol. 3, 5.3 and 5.4. Real mode makes the same checks, on whatever the cache holds. */
function checkSegment(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: number,
  tag: number,
  errorCode: number,
): void {
  // Outside protected mode these can fail only on what protected mode left behind.
  const typed = cpu.mode === 'protected';
  if (!segment.usable || (typed && segment.name !== 'ss' && segment.name !== 'cs')) {
    rules.segmentNotNull.enforce(cpu, segment);
    // A lenient processor has gone on. A null selector has no type or limit to check.
    if (!segment.usable) return;
  }
  if (tag & WRITE_TAG) {
    if (typed || !isWritable(segment.kind)) rules.segmentIsWritable.enforce(cpu, segment);
  } else if (typed || !isReadable(segment.kind)) rules.segmentIsReadable.enforce(cpu, segment);

  const limits = segment.name === 'ss' ? rules.STACK_LIMITS : rules.DATA_LIMITS;
  const span = { segment, offset, size, errorCode };
  if (!isExpandDown(segment.kind)) return limits.withinLimit.enforce(cpu, span);
  limits.aboveLimit.enforce(cpu, span);
  limits.belowTop.enforce(cpu, span);
}

export function checksAlignment(cpu: CpuState): boolean {
  return (cpu.systemFlags & FLAG_AC) !== 0 && (cpu.cr0 & CR0_AM) !== 0 && cpu.cpl === 3;
}

/** Both pages of a straddling access are translated before a byte moves, so a fault can restart. */
function resolvePages(
  cpu: CpuState,
  linear: Address,
  size: number,
  tag: number,
  event: AccessEvent | null,
): ResolvedAccess {
  const { memory, lastAccess: resolved } = cpu;
  const physical = translate(cpu, dataTlbIndex(linear), linear, tag, event);
  resolved.first = memory.applyA20(physical);
  resolved.firstLength = Math.min(size, PAGE_SIZE - (linear & PAGE_OFFSET));
  if (resolved.firstLength < size) {
    const next = linearAddress(linear, resolved.firstLength);
    resolved.second = memory.applyA20(translate(cpu, dataTlbIndex(next), next, tag, event));
  }
  resolved.event = event;
  if (event) {
    event.physical = resolved.first;
    event.wrapped = resolved.first !== physical;
  }
  if (cpu.dr7 & DR7_ENABLES) noteDataAccess(cpu, linear, size, (tag & WRITE_TAG) !== 0);
  return resolved;
}

export function resolveAccess(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: number,
  tag: number,
  purpose: AccessPurpose,
  alignment = size,
  errorCode = 0,
): ResolvedAccess {
  const event = beginAccess(cpu, segment, offset, size, tag, purpose);
  try {
    checkSegment(cpu, segment, offset, size, tag, errorCode);
    const linear = linearAddress(segment.base, offset);
    if (event) event.linear = linear;
    if (alignment > 1 && tag & USER_TAG && checksAlignment(cpu)) {
      alignedAccess.enforce(cpu, linear, alignment);
    }
    return resolvePages(cpu, linear, size, tag, event);
  } finally {
    endAccess(cpu, event);
  }
}

export function resolveLinear(
  cpu: CpuState,
  linear: Address,
  size: number,
  tag: number,
  purpose: AccessPurpose,
): ResolvedAccess {
  const event = beginAccess(cpu, null, null, size, tag, purpose);
  if (event) event.linear = linear;
  try {
    return resolvePages(cpu, linear, size, tag, event);
  } finally {
    endAccess(cpu, event);
  }
}
