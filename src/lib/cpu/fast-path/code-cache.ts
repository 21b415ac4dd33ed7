import type { Address } from '../../x86/address';
import { decode, type Instruction, type Undecodable } from '../../x86/decoder';
import { MAX_INSTRUCTION_LENGTH } from '../../x86/opcodes/prefixes';
import { PAGE_OFFSET, PAGE_SHIFT, PAGE_SIZE } from '../../x86/page-entry';
import type { CpuState } from '../state/cpu-state';
import type { SegmentRegister } from '../state/segment-register';
import { DecodedInstruction, pageExit } from './decoded-instruction';
import { predecode } from './predecode';

/** Past this many instructions the cache starts again, which bounds its memory. */
const MAX_INSTRUCTIONS = 50_000;
/** An empty page counts as this many instructions. */
const COST_OF_PAGE = 128;
// The same bytes decode differently for each size of code, and push differently for each stack.
const BIG_CODE = 1;
const BIG_STACK = 2;
const VARIANTS = 4;

/** The decoded instructions of one physical page, by the offset at which they start. */
export class DecodedPage {
  readonly instructions = new Array<DecodedInstruction | null>(PAGE_SIZE).fill(null);

  constructor(
    readonly address: Address,
    readonly bigCode: boolean,
    readonly bigStack: boolean,
    private readonly exit: DecodedInstruction,
  ) {}

  suits(cs: SegmentRegister, ss: SegmentRegister): boolean {
    return cs.big === this.bigCode && ss.big === this.bigStack;
  }

  /** The instruction at an offset, if the page has one there. If not, an exit that leads to it. */
  reach(offset: number): DecodedInstruction {
    const known = offset >>> 0 < PAGE_SIZE ? this.instructions[offset] : null;
    if (known !== null) return known;
    this.exit.offset = offset;
    return this.exit;
  }
}

/** The cache of decoded instructions. A program cannot notice it, since a write to code empties that part. */
export class CodeCache {
  breakpoints: ReadonlySet<Address> = new Set();
  /** It grows to the highest page that has held code, which is seldom above the first megabyte. */
  private readonly pages: (DecodedPage | null)[] = [];
  private size = 0;
  /** By their bytes. A program that has jumped into empty memory meets the same one for megabytes. */
  private readonly twoByteInstructions = new Map<number, Instruction | Undecodable>();

  constructor(private readonly cpu: CpuState) {}

  /** A run stops when it arrives at an instruction that starts at one of these physical addresses. */
  setBreakpoints(addresses: Iterable<Address>): void {
    const old = this.breakpoints;
    this.breakpoints = new Set(addresses);
    for (const address of old) if (!this.breakpoints.has(address)) this.invalidate(address, 1);
    for (const address of this.breakpoints) if (!old.has(address)) this.invalidate(address, 1);
  }

  /** The page of this index into RAM, for the present sizes of CS and SS. */
  pageAt(index: number): DecodedPage {
    if (this.size > MAX_INSTRUCTIONS) this.clear();
    const { cs, ss } = this.cpu;
    const key =
      (index >> PAGE_SHIFT) * VARIANTS + (cs.big ? BIG_CODE : 0) + (ss.big ? BIG_STACK : 0);
    const known = key < this.pages.length ? this.pages[key] : null;
    return known ?? this.addPage(key, index & ~PAGE_OFFSET);
  }

  /** The place at an offset within the page. It may not be decoded yet. */
  placeAt(page: DecodedPage, offset: number): DecodedInstruction {
    return page.instructions[offset] ?? this.addPlace(page, offset);
  }

  /** Null where the checked fetch must do the work: no memory, no instruction, or two pages. */
  instructionAt(physical: Address): Instruction | null {
    const index = this.cpu.memory.locate(physical);
    if (index < 0) return null;
    const page = this.pageAt(index);
    const place = this.placeAt(page, index & PAGE_OFFSET);
    if (!place.isDecoded) this.decode(page, place);
    return place.instruction;
  }

  decode(page: DecodedPage, place: DecodedInstruction): void {
    const { cpu } = this;
    const { bigCode, bigStack } = page;
    const start = page.address + place.offset;
    const bits = bigCode ? 32 : 16;
    const decoded = this.decodeAt(start, bits);
    const end = place.offset + decoded.length;
    place.end = Math.min(end, PAGE_SIZE);
    cpu.memory.guardCode(start, place.end - place.offset);
    if (end > PAGE_SIZE) return place.useSlowPath(null);

    if (decoded.form === null || this.breakpoints.has(start)) {
      place.useSlowPath(decoded.form && decoded);
    } else {
      const at = (offset: number): DecodedInstruction => this.targetAt(page, offset);
      predecode(place, decoded, { cpu, bigCode, bigStack, at });
    }
    cpu.observer.decoded?.(start, decoded.length, bits);
  }

  /** Forgets every instruction that has one of these bytes, which lie in one page. */
  invalidate(address: Address, length: number): void {
    const first = (address >>> PAGE_SHIFT) * VARIANTS;
    const offset = address & PAGE_OFFSET;
    const from = Math.max(0, offset - MAX_INSTRUCTION_LENGTH + 1);
    for (let key = first; key < Math.min(first + VARIANTS, this.pages.length); key++) {
      const places = this.pages[key]?.instructions;
      for (let start = from; places && start < offset + length; start++) {
        const place = places[start];
        // A place that is not decoded ends at 0.
        if (place && place.end > offset) place.forget();
      }
    }
  }

  /** Everything is decoded again, and so reported to the observer again. */
  clear(): void {
    this.pages.fill(null);
    this.size = 0;
  }

  private targetAt(page: DecodedPage, offset: number): DecodedInstruction {
    if (offset >>> 0 < PAGE_SIZE) return this.placeAt(page, offset);
    return pageExit(offset, this.cpu.ds);
  }

  private decodeAt(index: number, bits: 16 | 32): Instruction | Undecodable {
    const { bytes } = this.cpu.memory;
    const key = (bits << 16) | (bytes[index + 1] << 8) | bytes[index];
    const known = this.twoByteInstructions.get(key);
    if (known) return known;
    const decoded = decode((byte) => bytes[index + byte] ?? 0, bits);
    if (decoded.length === 2) this.twoByteInstructions.set(key, decoded);
    return decoded;
  }

  private addPage(key: number, address: Address): DecodedPage {
    this.size += COST_OF_PAGE;
    const exit = pageExit(0, this.cpu.ds);
    const page = new DecodedPage(address, !!(key & BIG_CODE), !!(key & BIG_STACK), exit);
    while (this.pages.length <= key) this.pages.push(null);
    return (this.pages[key] = page);
  }

  private addPlace(page: DecodedPage, offset: number): DecodedInstruction {
    this.size++;
    return (page.instructions[offset] = new DecodedInstruction(offset, this.cpu.ds));
  }
}
