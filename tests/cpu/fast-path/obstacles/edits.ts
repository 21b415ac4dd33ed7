/** The changes to segments and pages from which obstacles are made. */
import { readSystem } from '../../../../src/lib/cpu/memory/access';
import type { Cpu } from '../../../../src/lib/cpu/cpu';
import { isPagingOn, peekDescriptor, physicalOf, walkPages } from '../../../../src/lib/cpu/inspect';
import { translate } from '../../../../src/lib/cpu/memory/paging';
import { Fault } from '../../../../src/lib/cpu/rules/rule';
import { SegmentRegister, type SegmentState } from '../../../../src/lib/cpu/state/segment-register';
import { codeTlbIndex, dataTlbIndex } from '../../../../src/lib/cpu/state/tlb';
import { descriptorWords } from '../paged-memory';
import type { Scene } from './scene';

type Change = (old: SegmentState) => Partial<SegmentState>;

export function changeRegister(segment: SegmentRegister, change: Change) {
  segment.restore({ ...segment.snapshot(), ...change(segment) });
}

/** Changes the register, or the descriptor if the run itself loads the segment. */
export function changeSegment({ cpu, access, write }: Scene, change: Change) {
  const { register, selector } = access.segment!;
  const isLoaded = cpu.mode !== 'protected' || cpu[register].selector === selector;
  const entry = isLoaded ? null : peekDescriptor(cpu, selector);
  if (!entry) return changeRegister(cpu[register], change);
  const segment = new SegmentRegister(register, cpu);
  segment.loadDescriptor(selector, entry.low, entry.high);
  changeRegister(segment, change);
  descriptorWords(segment).forEach((word, index) => write(entry.linear + index * 4, 4, word));
}

export const movedBy =
  (distance: number): Change =>
  ({ base }) => ({ base: (base + distance) >>> 0 });

/** Moves the segment or the TSS of the access, with all that the run reads there. */
export function relocate(scene: Scene, linear: number) {
  const { cpu, access, accesses, write } = scene;
  const distance = linear - access.linear;
  const isInSamePlace = ({ segment, purpose }: Scene['access']) =>
    access.segment
      ? segment?.selector === access.segment.selector &&
        segment.register === access.segment.register
      : purpose === 'tss';
  for (const read of accesses.filter((each) => !each.write && isInSamePlace(each))) {
    read.bytes.forEach((byte, index) => {
      const physical = physicalOf(cpu, (read.linear + distance + index) >>> 0);
      if (physical !== null) write(physical, 1, byte);
    });
  }
  // An inner stack moves by its pointer in the TSS. A write to its descriptor would empty the caches.
  const pointer = accesses.find(({ purpose, size }) => purpose === 'tss' && size === 4);
  if (!access.segment) changeRegister(cpu.tr, movedBy(distance));
  else if (pointer && access.purpose === 'stack' && access.segment.selector !== cpu.ss.selector) {
    write(pointer.physical, 4, cpu.memory.read(pointer.physical, 4) + distance);
  } else changeSegment(scene, movedBy(distance));
}

/** Changes the entry that maps an address, if paging is on. The TLB keeps the old one. */
export function changePage({ cpu, write }: Scene, linear: number, change: (old: number) => number) {
  if (!isPagingOn(cpu)) return;
  const entry = walkPages(cpu, linear).entries.at(-1)!;
  write(entry.address, 4, change(entry.low));
}

/** Has ring 0 use the page, so that the TLB holds it, whatever ring 3 or a write may do there. */
export function reloadAsSupervisor(cpu: Cpu, linear: number) {
  // A flush also makes the processor forget what it has validated, so there is none without need.
  const isHeld = [dataTlbIndex(linear), codeTlbIndex(linear)].some((slot) =>
    cpu.tlb.holds(slot, linear),
  );
  if (isHeld) cpu.tlb.flushPage(linear);
  try {
    readSystem(cpu, linear, 1);
    translate(cpu, codeTlbIndex(linear), linear, 0, null);
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
  }
}
