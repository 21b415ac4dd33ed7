import { decode, type Instruction, type Undecodable } from '../../x86/decoder';
import { MAX_INSTRUCTION_LENGTH } from '../../x86/opcodes/prefixes';
import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import type { CpuState } from '../state/cpu-state';
import { PAGE_SHIFT } from '../memory/physical-memory';
import type { SegmentRegister } from '../state/segment-register';
import { Slot, prepare } from './decoded-instruction';

/** Past this many slots the cache starts again, so a program that runs all over memory is bounded. */
const MAX_SLOTS = 50_000;
/** What an empty page is counted as. */
const SLOTS_PER_PAGE = 128;
// The same bytes decode differently for each size of code, and push differently for each stack.
const BIG_CODE = 1;
const BIG_STACK = 2;
const VARIANTS = 4;

/** The decoded instructions of one physical page, by the offset at which they start. */
export class CodePage {
  readonly slots = new Array<Slot | null>(PAGE_SIZE + 1).fill(null);

  constructor(
    readonly address: number,
    readonly bigCode: boolean,
    readonly bigStack: boolean,
  ) {}

  suits(cs: SegmentRegister, ss: SegmentRegister): boolean {
    return cs.big === this.bigCode && ss.big === this.bigStack;
  }
}

/** Holds nothing that a program could notice: a write to an instruction's bytes makes it forget them. */
export class CodeCache {
  breakpoints: ReadonlySet<number> = new Set();
  private readonly pages: (CodePage | null)[];
  private slotCount = 0;
  /** By their bytes. A program that has jumped into empty memory meets the same one for megabytes. */
  private readonly twoByteInstructions = new Map<number, Instruction | Undecodable>();

  constructor(private readonly cpu: CpuState) {
    this.pages = new Array<null>((cpu.memory.size >> PAGE_SHIFT) * VARIANTS).fill(null);
  }

  /** A run stops when it arrives at an instruction that starts at one of these physical addresses. */
  setBreakpoints(addresses: Iterable<number>): void {
    const old = this.breakpoints;
    this.breakpoints = new Set(addresses);
    for (const address of old) if (!this.breakpoints.has(address)) this.invalidate(address, 1);
    for (const address of this.breakpoints) if (!old.has(address)) this.invalidate(address, 1);
  }

  /** The page of this index into RAM, for the present sizes of CS and SS. */
  pageAt(index: number): CodePage {
    if (this.slotCount > MAX_SLOTS) this.clear();
    const { cs, ss } = this.cpu;
    const key =
      (index >> PAGE_SHIFT) * VARIANTS + (cs.big ? BIG_CODE : 0) + (ss.big ? BIG_STACK : 0);
    return this.pages[key] ?? this.addPage(key, index & ~PAGE_OFFSET);
  }

  /** `offset` may be the page's size, where the slot only ever says to leave. */
  slotAt(page: CodePage, offset: number): Slot {
    return page.slots[offset] ?? this.addSlot(page, offset);
  }

  /** Null where the checked fetch must do the work: no memory, no instruction, or two pages. */
  instructionAt(physical: number): Instruction | null {
    const index = this.cpu.memory.locate(physical);
    if (index < 0) return null;
    const page = this.pageAt(index);
    const slot = this.slotAt(page, index & PAGE_OFFSET);
    if (!slot.isDecoded) this.decodeSlot(page, slot);
    return slot.instruction;
  }

  decodeSlot(page: CodePage, slot: Slot): void {
    const { memory, observer } = this.cpu;
    const start = page.address + slot.offset;
    const bits = page.bigCode ? 32 : 16;
    const decoded = this.decodeAt(start, bits);
    const end = slot.offset + decoded.length;
    slot.end = Math.min(end, PAGE_SIZE);
    memory.guardCode(start, slot.end - slot.offset);
    if (end > PAGE_SIZE) return slot.leave(null);

    if (decoded.form === null || this.breakpoints.has(start)) slot.leave(decoded.form && decoded);
    else {
      const near = (offset: number): Slot | null =>
        offset >= 0 && offset <= PAGE_SIZE ? this.slotAt(page, offset) : null;
      prepare(slot, decoded, this.cpu, page, near);
    }
    observer.decoded?.(start, decoded.length, bits);
  }

  /** Forgets every instruction that has one of these bytes, which lie in one page. */
  invalidate(address: number, length: number): void {
    const offset = address & PAGE_OFFSET;
    const from = Math.max(0, offset - MAX_INSTRUCTION_LENGTH + 1);
    for (let variant = 0; variant < VARIANTS; variant++) {
      const slots = this.pages[(address >>> PAGE_SHIFT) * VARIANTS + variant]?.slots;
      for (let start = from; slots && start < offset + length; start++) {
        const slot = slots[start];
        // A slot that is not decoded ends at 0.
        if (!slot || slot.end <= offset) continue;
        slot.forget();
        this.cpu.codeVersion = (this.cpu.codeVersion + 1) & 0xfffffff;
      }
    }
  }

  /** Everything is decoded again, and so reported to the observer again. */
  clear(): void {
    this.pages.fill(null);
    this.slotCount = 0;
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

  private addPage(key: number, address: number): CodePage {
    this.slotCount += SLOTS_PER_PAGE;
    return (this.pages[key] = new CodePage(address, !!(key & BIG_CODE), !!(key & BIG_STACK)));
  }

  private addSlot(page: CodePage, offset: number): Slot {
    const slot = (page.slots[offset] = new Slot(offset, this.cpu.ds));
    if (offset === PAGE_SIZE) slot.leave(null);
    this.slotCount++;
    return slot;
  }
}
