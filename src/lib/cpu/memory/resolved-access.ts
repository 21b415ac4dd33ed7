import type { Address } from '../../x86/address';
import { truncate, type Size } from '../state/registers';
import type { AccessEvent, TraceEvent } from '../trace';
import type { PhysicalMemory } from './physical-memory';

/** The physical bytes of an access that has passed its checks. They lie in one page or in two. */
export class ResolvedAccess {
  first: Address = 0;
  firstLength = 0;
  second: Address = 0;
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
    if (size <= this.firstLength && !this.event) return this.memory.readData(this.first, size);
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
      bytes[byte] = this.memory.readData(this.addressOf(byte), 1);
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
