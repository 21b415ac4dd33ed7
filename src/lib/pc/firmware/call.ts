import type { Cpu } from '../../cpu/cpu';
import { physicalOf } from '../../cpu/inspect';
import { AH, EAX, EBP, EBX, ECX, EDI, EDX, ESI, ESP, type Size } from '../../cpu/state/registers';
import { linearAddress, type Address } from '../../x86/address';
import { FLAG_CF, FLAG_ZF } from '../../x86/eflags';
import { hex16 } from '../../x86/hex';
import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import type { ServiceEvent } from '../events';
import type { Machine } from '../machine';
import { linearOf } from './data-area';
import { stubPointer } from './rom';
import { serviceName } from './service-name';

const WORDS = { ax: EAX, cx: ECX, dx: EDX, bx: EBX, sp: ESP, bp: EBP, si: ESI, di: EDI };
const BYTES = {
  ...{ al: EAX, cl: ECX, dl: EDX, bl: EBX },
  ...{ ah: AH + EAX, ch: AH + ECX, dh: AH + EDX, bh: AH + EBX },
};
type RegisterName = keyof typeof WORDS | keyof typeof BYTES;

const ENCODINGS = Object.fromEntries([
  ...Object.entries(WORDS).map(([name, index]) => [name, [index, 2]]),
  ...Object.entries(BYTES).map(([name, index]) => [name, [index, 1]]),
]) as Record<RegisterName, [index: number, size: Size]>;

/** INT leaves the caller's FLAGS in this word of the stack, above IP and CS. */
const STACKED_FLAGS = 2;

export type Service = (call: ServiceCall) => void;

/** One call of a BIOS or DOS service: its view of the caller's registers and memory. */
export class ServiceCall {
  readonly cpu: Cpu;
  readonly writes: ServiceEvent['writes'] = [];
  retrying = false;
  /** The number in AH, for a service that has several functions. */
  function: number | undefined;

  constructor(
    readonly machine: Machine,
    readonly vector: number,
  ) {
    this.cpu = machine.cpu;
  }

  get name(): string {
    return serviceName(this);
  }

  get callerFlags(): number {
    return this.stackWord(STACKED_FLAGS);
  }

  /** The doubleword that has its high half in CX and its low half in DX. */
  get cxDx(): number {
    return this.get('cx') * 0x10000 + this.get('dx');
  }

  set cxDx(value: number) {
    this.set('cx', value >>> 16);
    this.set('dx', value);
  }

  /**
   * Runs the function that AH selects. One that is missing is reported, and fails as `refuse` says.
   */
  dispatch(functions: Record<number, Service | undefined>, refuse?: Service): void {
    this.function = this.get('ah');
    const service = functions[this.function];
    if (service) return service(this);
    this.unsupported();
    refuse?.(this);
  }

  /** Records that this PC lacks the service. `label` may name the missing part more exactly. */
  unsupported(label = this.name): void {
    this.machine.reportUnsupported(label);
  }

  unsupportedSubfunction(): void {
    this.unsupported(`${this.name} with AX = ${hex16(this.get('ax'))}h`);
  }

  get(register: RegisterName): number {
    const [index, size] = ENCODINGS[register];
    return this.cpu.getRegister(index, size);
  }

  set(register: RegisterName, value: number): void {
    const [index, size] = ENCODINGS[register];
    this.cpu.setRegister(index, size, value);
  }

  /** The linear address that a register pair points at, plus `distance` within the segment. */
  pointer(segment: 'ds' | 'es' | 'ss', offset: RegisterName, distance = 0): Address {
    const { cpu } = this;
    const start = cpu.getAddressRegister(ENCODINGS[offset][0], 2);
    return linearAddress(cpu[segment].base, (start + distance) & 0xffff);
  }

  /** Addresses are linear, since a virtual-8086 caller may be paged. */
  read(linear: Address, size: Size = 1): number {
    this.machine.firmware.reads++;
    let value = 0;
    for (let byte = size - 1; byte >= 0; byte--) {
      const physical = physicalOf(this.cpu, linear + byte);
      value = value * 256 + (physical === null ? 0xff : this.cpu.memory.readData(physical, 1));
    }
    return value;
  }

  write(linear: Address, size: Size, value: number): void {
    for (let byte = 0; byte < size; byte++) {
      const physical = physicalOf(this.cpu, linear + byte);
      if (physical === null) continue;
      this.cpu.memory.write(physical, 1, value >> (byte * 8));
      this.noteWrite(physical, 1);
    }
  }

  /**
   * Copies the bits under `mask` from `bits` into the byte at `linear`, or the word if the mask is
   * wider.
   */
  setBits(linear: Address, mask: number, bits: number): void {
    const size = mask > 0xff ? 2 : 1;
    const old = this.read(linear, size);
    if ((old ^ bits) & mask) this.write(linear, size, (old & ~mask) | (bits & mask));
  }

  writeBytes(linear: Address, values: ArrayLike<number>): void {
    const bytes = new Uint8Array(values);
    for (let done = 0; done < bytes.length;) {
      const inPage = bytes.subarray(done, done + PAGE_SIZE - ((linear + done) & PAGE_OFFSET));
      const physical = physicalOf(this.cpu, linear + done);
      done += inPage.length;
      if (physical === null) continue;
      this.cpu.memory.writeBytes(physical, inPage);
      this.noteWrite(physical, inPage.length);
    }
  }

  /** Whether a program has put its own handler on a vector. */
  isHooked(vector: number): boolean {
    const table = this.cpu.mode === 'real' ? this.cpu.idtr.base : 0;
    return this.read(table + vector * 4, 4) !== stubPointer(vector);
  }

  stackWord(index: number): number {
    return this.read(this.pointer('ss', 'sp', index * 2), 2);
  }

  push(word: number): void {
    this.set('sp', this.get('sp') - 2);
    this.write(this.pointer('ss', 'sp'), 2, word);
  }

  /** Puts a far pointer in ES and a register. */
  returnPointer(offset: RegisterName, pointer: number): void {
    this.cpu.es.loadReal(pointer >>> 16);
    this.set(offset, pointer);
  }

  /** The BIOS's usual answer: AH is 0, or else an error code with CF set. */
  returnStatus(status: number): void {
    this.set('ah', status);
    this.returnCarry(status !== 0);
  }

  returnCarry(set: boolean): void {
    this.returnFlag(FLAG_CF, set);
  }

  returnZero(set: boolean): void {
    this.returnFlag(FLAG_ZF, set);
  }

  /**
   * Sets CF in the processor, for the stub to branch on. The caller's flags on the stack do not
   * change.
   */
  signalStub(carry: boolean): void {
    this.cpu.eflags = carry ? this.cpu.eflags | FLAG_CF : this.cpu.eflags & ~FLAG_CF;
  }

  /** Makes the processor continue in another stub or routine, instead of after the OUT. */
  jumpTo(stub: number, distance = 0): void {
    this.cpu.eip = (linearOf(stubPointer(stub)) + distance - this.cpu.cs.base) & 0xffff;
  }

  /** Makes the stub halt until the next interrupt and then call the service again. */
  retry(): void {
    this.retrying = true;
  }

  private noteWrite(physical: Address, length: number): void {
    const last = this.writes.at(-1);
    if (last && last.physical + last.length === physical) last.length += length;
    else this.writes.push({ physical, length });
  }

  private returnFlag(flag: number, set: boolean): void {
    const address = this.pointer('ss', 'sp', STACKED_FLAGS * 2);
    const flags = this.read(address);
    this.write(address, 1, set ? flags | flag : flags & ~flag);
  }
}
