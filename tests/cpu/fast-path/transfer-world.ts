/**
 * Random descriptor tables, task states and code, in which most transfers succeed. There are two
 * different copies, FRAME_TWIN apart, so that a remapped page or a reloaded table register matters.
 */
import type { Cpu } from '../../../src/lib/cpu/cpu';
import { SELECTOR_TI } from '../../../src/lib/x86/selector';
import type { Random } from '../../../src/lib/x86/random';
import { BIG, descriptorWords, FRAME_TWIN } from './paged-memory';

/** A descriptor table has two code segments, two data segments and two gates for each ring. */
const ROLES = { code: 0, data: 2, gate: 4 };
const FIRST_ENTRY = 8;
const ENTRIES_PER_RING = 6;
const TABLE_SIZE = (FIRST_ENTRY + 4 * ENTRIES_PER_RING) * 8;
const FLAT = 0xffffffff;
export const VECTORS = 40;
/** The LDTs of both copies and a TSS are at the start of the GDT. */
export const LDT_SELECTORS = [0x08, 0x10];
export const TSS_SELECTOR = 0x18;

/** The instruction under test is here, and transfers land near it or in the next page. */
export const CODE = 0x6100;
const LANDINGS = [0x6200, 0x6200, 0x7000];
const STACK_TOPS = [0x4000, 0x4400, 0x4400, 0x5400, 0x5400];
/** INC, DEC, PUSH and POP: they take one byte, and show the sizes of the code and of the stack. */
const LANDING_CODE = [0x40, 0x41, 0x4a, 0x4b, 0x50, 0x51, 0x5d];

export class TransferWorld {
  readonly gdt: number;
  readonly idt: number;
  readonly tableLimit = TABLE_SIZE - 1;
  private readonly ldt: number;
  private readonly tss: number;

  constructor(
    private readonly cpu: Cpu,
    private readonly random: Random,
  ) {
    // Now and then a page ends within a table, or even within an entry.
    const place = (pageEnd: number, size: number) =>
      pageEnd - (random.chance(0.7) ? 0x400 : random.between(0, size));
    this.gdt = place(0x1000, TABLE_SIZE);
    this.ldt = 0x1400;
    this.idt = place(0x2000, VECTORS * 8);
    this.tss = place(0x3000, 0x20);
    for (const copy of [0, FRAME_TWIN]) this.writeCopy(copy);
  }

  selector(role: keyof typeof ROLES, ring: number, rpl = ring) {
    const { random } = this;
    const index = FIRST_ENTRY + ring * ENTRIES_PER_RING + ROLES[role] + random.between(0, 1);
    return (index * 8) | (random.chance(0.2) ? SELECTOR_TI : 0) | rpl;
  }

  /** Mostly the selector that is asked for, and sometimes one that is nearly right. */
  likelySelector(role: keyof typeof ROLES, ring: number, rpl = ring) {
    const { random } = this;
    if (random.chance(0.9)) return this.selector(role, ring, rpl);
    const anyRing = () => random.between(0, 3);
    return random.pick([
      this.selector(role, ring, anyRing()),
      this.selector(role, anyRing(), rpl),
      this.selector(random.pick(['code', 'data', 'gate']), ring, rpl),
      this.selector(role, ring, rpl) ^ (1 << random.between(3, 15)),
      rpl,
    ]);
  }

  landing() {
    return this.random.pick(LANDINGS) + this.random.between(0, 7);
  }

  /** A stack pointer. With paging, addresses 4 MB apart are the same RAM, but only for a big stack. */
  stackPointer() {
    const { random } = this;
    const top = random.pick(STACK_TOPS) + random.between(-8, 12) * 4;
    return (
      top + (random.chance(0.1) ? random.between(1, 3) : 0) + (random.chance(0.2) ? 0x20000 : 0)
    );
  }

  private put(address: number, ...words: number[]) {
    words.forEach((word, index) => this.cpu.memory.write(address + index * 4, 4, word));
  }

  private putSegment(address: number, base: number, limit: number, attributes: number) {
    this.put(address, ...descriptorWords({ base, limit, attributes }));
  }

  /** Mostly the DPL that is asked for, present. */
  private access(ring: number, type: number) {
    const { random } = this;
    const dpl = random.chance(0.04) ? random.between(0, 3) : ring;
    return (random.chance(0.03) ? 0 : 0x80) | (dpl << 5) | type;
  }

  private putCode(address: number, ring: number) {
    const { random } = this;
    const type = random.pick([0x1a, 0x1a, 0x1a, 0x18, 0x1e]) | Number(random.chance(0.95));
    const base = random.pick([0, 0, 0, 0x10, 0x1000]);
    const limit = random.chance(0.8) ? FLAT : this.landing();
    this.putSegment(
      address,
      base,
      limit,
      this.access(ring, type) | (random.chance(0.85) ? BIG : 0),
    );
  }

  private putData(address: number, ring: number) {
    const { random } = this;
    const type =
      random.pick([0x12, 0x12, 0x12, 0x12, 0x12, 0x12, 0x16, 0x10]) | Number(random.chance(0.95));
    const base = random.pick([0, 0, 0x100, 0x10000]);
    const limit = !(type & 4) && random.chance(0.85) ? FLAT : this.stackPointer();
    this.putSegment(address, base, limit, this.access(ring, type) | (random.chance(0.9) ? BIG : 0));
  }

  private putGate(address: number, ring: number, types: number[]) {
    const { random } = this;
    const inner = random.chance() ? 0 : random.between(0, ring);
    const target = this.likelySelector('code', inner, random.between(0, 3));
    const parameters = random.pick([0, 1, 2, 3, random.between(0, 0xff)]);
    const upperOffset = random.chance(0.15) ? random.pick([0x400000, 1 << 31]) : 0;
    const high = upperOffset | (this.access(ring, random.pick(types)) << 8) | parameters;
    this.put(address, (target << 16) | this.landing(), high);
  }

  private putTable(table: number) {
    for (let ring = 0; ring < 4; ring++) {
      for (const which of [0, 1]) {
        const at = (role: number) =>
          table + (FIRST_ENTRY + ring * ENTRIES_PER_RING + role + which) * 8;
        this.putCode(at(ROLES.code), ring);
        this.putData(at(ROLES.data), ring);
        this.putGate(at(ROLES.gate), ring, [12, 12, 12, 12, 12, 4]);
      }
    }
  }

  private writeCopy(copy: number) {
    const { random } = this;
    this.putTable(copy + this.gdt);
    this.putTable(copy + this.ldt);
    for (let vector = 0; vector < VECTORS; vector++) {
      this.putGate(
        copy + this.idt + vector * 8,
        random.pick([3, 3, 3, 1, 0]),
        [14, 14, 14, 15, 15, 6, 7],
      );
    }
    for (const [which, twin] of [0, FRAME_TWIN].entries()) {
      this.putSegment(
        copy + this.gdt + LDT_SELECTORS[which],
        twin + this.ldt,
        TABLE_SIZE - 1,
        0x82,
      );
    }
    this.putSegment(copy + this.gdt + TSS_SELECTOR, this.tss, 0x67, 0x8b);
    const stacks = [0, 1, 2].flatMap((ring) => [
      this.stackPointer(),
      this.likelySelector('data', ring),
    ]);
    this.put(copy + this.tss, 0, ...stacks);
    for (const at of [0x6200, 0x6210, 0x7000, 0x7010, 0x7200]) {
      const code = Array.from({ length: 16 }, () => random.pick(LANDING_CODE));
      this.cpu.memory.writeBytes(copy + at, code);
    }
    for (const top of new Set(STACK_TOPS)) {
      this.put(copy + top - 0x100, ...Array.from({ length: 0x100 }, () => random.dword()));
    }
  }
}
