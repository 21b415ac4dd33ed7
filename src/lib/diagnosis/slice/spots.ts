/** The places that provenance follows a value through, and their names. */
import { REGISTER_NAMES } from '../../cpu/state/registers';
import type { CpuSnapshot } from '../../cpu/state/snapshot';
import type { SegmentState } from '../../cpu/state/segment-register';
import type { AccessEvent, SegmentRegisterName } from '../../cpu/trace';
import { formatAddress } from '../../x86/address';
import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import type { LoadedRegister } from '../../debugger/session';

export type Spot =
  /** Physical addresses. */
  | { kind: 'memory'; bytes: number[] }
  /** Bit n of `bytes` stands for byte n of the register. */
  | { kind: 'register'; index: number; bytes: number }
  | { kind: 'flags'; mask: number }
  /** With no field, the selector or the whole value. */
  | { kind: 'loaded'; register: LoadedRegister; field?: string };

const WHOLE_REGISTER = 0b1111;
/** In the order of a processor snapshot. */
const SEGMENTS: SegmentRegisterName[] = ['es', 'cs', 'ss', 'ds', 'fs', 'gs', 'ldtr', 'tr'];

export function memorySpot(physical: number, length: number): Spot {
  return { kind: 'memory', bytes: Array.from({ length }, (_, byte) => physical + byte) };
}

export function registerSpot(index: number, bytes = WHOLE_REGISTER): Spot {
  return { kind: 'register', index, bytes };
}

/** From a mask of `RegisterUse`. */
export function registerSpots(mask: number): Spot[] {
  return REGISTER_NAMES.flatMap((_, index) => {
    const bytes = (mask >>> (index * 4)) & WHOLE_REGISTER;
    return bytes ? [registerSpot(index, bytes)] : [];
  });
}

export function loadedSpot(register: LoadedRegister, field?: string): Spot {
  return { kind: 'loaded', register, field };
}

export function segmentIn(state: CpuSnapshot, name: SegmentRegisterName): SegmentState {
  return state.segments[SEGMENTS.indexOf(name)];
}

export function isSegmentName(name: string): name is SegmentRegisterName {
  return SEGMENTS.some((segment) => segment === name);
}

/** The physical address of each byte of an access that went through. */
export function physicalBytesOf({ physical, pages, bytes }: AccessEvent): number[] {
  if (physical === null) return [];
  const inFirstPage = PAGE_SIZE - (physical & PAGE_OFFSET);
  const second = pages[1]?.physical ?? physical + inFirstPage;
  return bytes.map((_, byte) =>
    byte < inFirstPage ? physical + byte : second + byte - inFirstPage,
  );
}

/** The smallest named part of a register that holds some of its bytes: AL, AH, AX or EAX. */
export function registerPart(index: number, bytes: number): { shift: number; size: number } {
  if (index < 4 && bytes <= 0b10) return { shift: bytes === 1 ? 0 : 8, size: 1 };
  return { shift: 0, size: bytes <= 0b11 ? 2 : 4 };
}

export function registerPartName(index: number, bytes: number): string {
  const name = REGISTER_NAMES[index].toUpperCase();
  const { shift, size } = registerPart(index, bytes);
  if (size === 1) return name[1] + (shift ? 'H' : 'L');
  return size === 2 ? name.slice(1) : name;
}

export function spotName(spot: Spot): string {
  switch (spot.kind) {
    case 'memory': {
      const { length, 0: first } = spot.bytes;
      return `the ${length === 1 ? 'byte' : `${length} bytes`} at ${formatAddress(first)}`;
    }
    case 'register':
      return registerPartName(spot.index, spot.bytes);
    case 'flags':
      return 'EFLAGS';
    case 'loaded':
      return spot.register.toUpperCase();
  }
}
