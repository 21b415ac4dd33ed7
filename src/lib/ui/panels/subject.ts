import type { Cpu } from '../../cpu/cpu';
import { physicalOf } from '../../cpu/inspect';
import type { ValueLocation } from '../../diagnosis/report';
import type { Edit, EditableRegister } from '../../debugger/edits';
import type { Address } from '../../x86/address';
import { bytesOfRaw, rawOfBytes } from '../../x86/field';

/** A value that the student can open, change, and ask about. */
export interface InspectorSubject {
  title: string;
  /** In bytes. */
  size: number;
  /** An id of x86/formats, or `entry` for a descriptor or gate. It is then shown as bit fields. */
  format?: string;
  place:
    | { register: EditableRegister }
    /** A hidden cache, or a register that only an instruction can load. */
    | { cache: Extract<ValueLocation, { kind: 'register' }>['register'] }
    | { linear: Address }
    | { physical: Address };
}

export function readRegister(cpu: Cpu, register: EditableRegister): number {
  switch (register) {
    case 'es':
    case 'cs':
    case 'ss':
    case 'ds':
    case 'fs':
    case 'gs':
      return cpu[register].selector;
    case 'dr0':
    case 'dr1':
    case 'dr2':
    case 'dr3':
      return cpu.debugAddresses[Number(register[2])];
    case 'gdtr.base':
    case 'gdtr.limit':
    case 'idtr.base':
    case 'idtr.limit':
      return cpu[register.startsWith('g') ? 'gdtr' : 'idtr'][
        register.endsWith('base') ? 'base' : 'limit'
      ];
    default:
      return cpu[register] >>> 0;
  }
}

/** Where each byte lies in memory. Empty for a register, or if a byte is not mapped. */
export function addressesOf(cpu: Cpu, { place, size }: InspectorSubject): Address[] {
  const addresses = Array.from({ length: size }, (_, byte) => {
    if ('physical' in place) return place.physical + byte;
    return 'linear' in place ? physicalOf(cpu, place.linear + byte) : null;
  });
  return addresses.every((address) => address !== null) ? addresses : [];
}

export function readSubject(cpu: Cpu, subject: InspectorSubject): bigint | undefined {
  if ('register' in subject.place) return BigInt(readRegister(cpu, subject.place.register));
  const bytes = addressesOf(cpu, subject).map((address) => cpu.memory.read(address, 1));
  return bytes.length > 0 ? rawOfBytes(bytes) : undefined;
}

/** One edit, or two for a value that straddles pages. */
export function editsOf(cpu: Cpu, subject: InspectorSubject, value: bigint): Edit[] {
  if ('register' in subject.place) {
    return [{ kind: 'register', register: subject.place.register, value: Number(value) }];
  }
  const bytes = bytesOfRaw(value, subject.size);
  const edits: Extract<Edit, { kind: 'memory' }>[] = [];
  addressesOf(cpu, subject).forEach((physical, byte) => {
    const last = edits.at(-1);
    if (last && last.physical + last.bytes.length === physical) last.bytes.push(bytes[byte]);
    else edits.push({ kind: 'memory', physical, bytes: [bytes[byte]] });
  });
  return edits;
}

/** What to ask "who last wrote this?" about. EIP and the debug registers have no such history. */
export function historyPlaceOf(cpu: Cpu, subject: InspectorSubject): ValueLocation | undefined {
  const { place, size } = subject;
  if ('cache' in place) return { kind: 'register', register: place.cache };
  if ('register' in place) {
    const [register] = place.register.split('.');
    return /^(eip|dr)/.test(register)
      ? undefined
      : ({ kind: 'register', register } as ValueLocation);
  }
  const [physical] = addressesOf(cpu, subject);
  return physical === undefined ? undefined : { kind: 'memory', physical, length: size };
}
