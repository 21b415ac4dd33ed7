/** The long way from segment and offset to physical bytes, with every rule and trace event. */
import { CR0_AM } from '../../x86/control-registers';
import { DR7_ENABLES } from '../../x86/debug-registers';
import { isExpandDown, isReadable, isWritable } from '../../x86/descriptor';
import { FLAG_AC } from '../../x86/eflags';
import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import type { CpuState } from '../state/cpu-state';
import { noteDataAccess } from '../system/debug';
import { translate } from './paging';
import type { PhysicalMemory } from './physical-memory';
import { truncate, type Size } from '../state/registers';
import * as rules from '../rules/access';
import { alignedAccess } from '../rules/system';
import type { SegmentRegister } from '../state/segment-register';
import { USER_TAG, WRITE_TAG, dataSlot } from './tlb';
import { eventsOf, type AccessEvent, type AccessPurpose, type TraceEvent } from '../trace';

export function privilegeTag(cpl: number): number {
  return cpl === 3 ? USER_TAG : 0;
}

/** Where an access that has passed its checks lies: in one run of bytes, or in two pages. */
export class Placement {
  first = 0;
  firstLength = 0;
  second = 0;
  event: AccessEvent | null = null;

  constructor(
    private readonly memory: PhysicalMemory,
    private readonly host: { readonly trace: TraceEvent[] | null },
  ) {}

  inRam(index: number, size: number): void {
    this.first = index;
    this.firstLength = size;
    this.event = null;
  }

  addressOf(byte: number): number {
    return byte < this.firstLength ? this.first + byte : this.second + byte - this.firstLength;
  }

  read(size: Size): number {
    if (size <= this.firstLength && !this.event) return this.memory.read(this.first, size);
    return this.readBytes(size).reduceRight((value, byte) => value * 0x100 + byte, 0);
  }

  write(size: Size, value: number): void {
    if (size <= this.firstLength && !this.event) return this.memory.write(this.first, size, value);
    const unsigned = truncate(value, size);
    this.writeBytes(new Uint8Array(size).map((_, byte) => unsigned >>> (byte * 8)));
  }

  readBytes(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let byte = 0; byte < length; byte++)
      bytes[byte] = this.memory.read(this.addressOf(byte), 1);
    if (this.event) Object.assign(this.event, { write: false, bytes: [...bytes] });
    return bytes;
  }

  writeBytes(bytes: Uint8Array): void {
    for (let byte = 0; byte < bytes.length; byte++) {
      this.memory.write(this.addressOf(byte), 1, bytes[byte]);
    }
    if (!this.event) return;
    // An update shows as a read and then a write, which share one translation and one set of checks.
    if (this.event.write) this.event.bytes = [...bytes];
    else this.host.trace?.push({ ...this.event, write: true, bytes: [...bytes] });
  }
}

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
function placePages(
  cpu: CpuState,
  linear: number,
  size: number,
  tag: number,
  event: AccessEvent | null,
): Placement {
  const { memory, placement } = cpu;
  const physical = translate(cpu, dataSlot(linear), linear, tag, event);
  placement.first = memory.gate(physical);
  placement.firstLength = Math.min(size, PAGE_SIZE - (linear & PAGE_OFFSET));
  if (placement.firstLength < size) {
    const next = (linear + placement.firstLength) >>> 0;
    placement.second = memory.gate(translate(cpu, dataSlot(next), next, tag, event));
  }
  placement.event = event;
  if (event) {
    event.physical = placement.first;
    event.wrapped = placement.first !== physical;
  }
  if (cpu.dr7 & DR7_ENABLES) noteDataAccess(cpu, linear, size, (tag & WRITE_TAG) !== 0);
  return placement;
}

export function place(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: number,
  tag: number,
  purpose: AccessPurpose,
  alignment = size,
  errorCode = 0,
): Placement {
  const event = beginAccess(cpu, segment, offset, size, tag, purpose);
  try {
    checkSegment(cpu, segment, offset, size, tag, errorCode);
    const linear = (segment.base + offset) >>> 0;
    if (event) event.linear = linear;
    if (alignment > 1 && tag & USER_TAG && checksAlignment(cpu)) {
      alignedAccess.enforce(cpu, linear, alignment);
    }
    return placePages(cpu, linear, size, tag, event);
  } finally {
    endAccess(cpu, event);
  }
}

export function placeLinear(
  cpu: CpuState,
  linear: number,
  size: number,
  tag: number,
  purpose: AccessPurpose,
): Placement {
  const event = beginAccess(cpu, null, null, size, tag, purpose);
  if (event) event.linear = linear;
  try {
    return placePages(cpu, linear, size, tag, event);
  } finally {
    endAccess(cpu, event);
  }
}
