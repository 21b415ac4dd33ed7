import { expect, test } from 'vitest';
import {
  isStale,
  peekBytes,
  peekDescriptor,
  peekLinear,
  physicalOf,
} from '../../src/lib/cpu/inspect';
import { eventsOf } from '../../src/lib/cpu/trace';
import { PF } from '../../src/lib/x86/exceptions';
import { inRing } from './in-ring';

const [DIRECTORY, TABLE] = [0x10000, 0x11000];
const PAGING = `
        mov dword [0x50000], 0x1111
        mov dword [0x60000], 0x2222
        call paging_on`;
const cr4 = (bits: number) => `mov eax, ${bits}\n mov cr4, eax\n`;
const pte = (address: number) => TABLE + (address >> 12) * 4;

/** Reads a page, points its entry at another frame, does `between`, and reads it again into EAX. */
const remap = (between: string) => `
        mov eax, [0x50000]
        xor dword [PTE(0x50000)], 0x30000
        ${between}
        mov eax, [0x50000]`;
const RELOAD = 'mov eax, cr3\n mov cr3, eax';

function accessesAt({ events }: ReturnType<typeof inRing>, linear: number) {
  return eventsOf(events, 'access').filter((access) => access.linear === linear);
}

test('an edited page entry stays hidden behind the TLB, and the trace says so', () => {
  const run = inRing(0, remap(''), PAGING);
  expect(run.cpu.eax).toBe(0x1111);
  expect(accessesAt(run, 0x50000).map(({ pages }) => pages[0])).toMatchObject([
    { tlb: 'miss', stale: false, physical: 0x50000 },
    { tlb: 'hit', stale: true, physical: 0x50000, entries: [{ level: 'pde' }, { low: 0x60027 }] },
  ]);
  const stale = run.cpu.tlb.entries().filter((entry) => isStale(run.cpu, entry));
  expect(stale).toMatchObject([{ side: 'data', page: 0x50000, frame: 0x50000 }]);
});

test.each([
  ['INVLPG of the page', 'invlpg [0x50FFF]', '', 0x2222],
  ['INVLPG of its neighbour', 'invlpg [0x51000]', '', 0x1111],
  ['a load of CR3', RELOAD, '', 0x2222],
  ['a load of CR3, with G but no PGE', RELOAD, 'or dword [PTE(0x50000)], 0x100', 0x2222],
  [
    'a load of CR3, with a global page',
    RELOAD,
    `${cr4(0x80)} or dword [PTE(0x50000)], 0x100`,
    0x1111,
  ],
  [
    'INVLPG of a global page',
    'invlpg [0x50000]',
    `${cr4(0x80)} or dword [PTE(0x50000)], 0x100`,
    0x2222,
  ],
  ['clearing PGE', cr4(0), `${cr4(0x80)} or dword [PTE(0x50000)], 0x100`, 0x2222],
])('after %s, the read gives what it should', (_, between, before, value) => {
  expect(inRing(0, remap(between), `${PAGING}\n${before}`).cpu.eax).toBe(value);
});

test('a flush reports the entries that it dropped', () => {
  const { events } = inRing(0, remap('invlpg [0x50000]'), PAGING);
  expect(eventsOf(events, 'tlb-flush')).toMatchObject([
    { scope: 'page', dropped: [{ page: 0x50000 }] },
  ]);
});

test('INVLPG of one address drops all of a 4 MB page', () => {
  const code = `
        mov eax, [0x450000]
        mov dword [DIRECTORY + 4], 0
        invlpg [0x7FF000]
        mov eax, [0x450000]`;
  const run = inRing(0, code, `${PAGING}\n${cr4(0x10)} mov dword [DIRECTORY + 4], 0x87`);
  expect(run.cpu.eax).toBe(0x1111);
  expect(run.fault).toEqual({ vector: PF, errorCode: 0, rule: 'page-directory-present' });
});

test('PSE-36 takes address bits 32 to 35 from the entry, where no memory answers', () => {
  const run = inRing(
    0,
    'mov eax, [0x450000]',
    `${PAGING}\n${cr4(0x10)} mov dword [DIRECTORY + 4], 0xA087`,
  );
  expect(accessesAt(run, 0x450000)[0].physical).toBe(0x5_0005_0000);
  expect(run.cpu.eax).toBe(0xffffffff);
});

test('a read sets A, and a later write walks again to set D in the last entry only', () => {
  const run = inRing(3, 'mov eax, [0x50000]\n mov [0x50000], eax', PAGING);
  expect(accessesAt(run, 0x50000).map(({ pages }) => pages[0])).toMatchObject([
    { tlb: 'miss', entries: [{}, { bitsSet: 0x20 }] },
    { tlb: 'rewalk', entries: [{ bitsSet: 0 }, { bitsSet: 0x40 }] },
  ]);
  expect(run.machine.memory.read(pte(0x50000), 4)).toBe(0x50067);
  expect(run.machine.memory.read(DIRECTORY, 4)).toBe(0x11027);
});

test('a write that straddles into an absent page writes nothing, and CR2 is the first absent byte', () => {
  const run = inRing(3, 'mov dword [0x4FFFE], -1', `${PAGING}\n mov dword [PTE(0x50000)], 0`);
  expect(run.fault).toEqual({ vector: PF, errorCode: 6, rule: 'page-present' });
  expect(run.cpu.cr2).toBe(0x50000);
  expect(run.machine.memory.read(0x4fffe, 2)).toBe(0);
});

test('a straddling access is put together from two frames', () => {
  const run = inRing(
    3,
    'mov eax, [0x4FFFE]',
    `${PAGING}\n mov byte [0x4FFFF], 0xAB\n mov dword [PTE(0x50000)], 0x60007`,
  );
  expect(run.cpu.eax).toBe(0x2222ab00);
  expect(accessesAt(run, 0x4fffe)[0].pages.map(({ physical }) => physical)).toEqual([
    0x4fffe, 0x60000,
  ]);
});

test.each([
  ['ends at the last byte of a page runs', 0x4fffb, 0x50000, 7],
  ['reaches into an absent page faults at its own start', 0x4fffc, 0x4fffc, 0],
])('an instruction that %s', (_, start, savedEip, ecx) => {
  const before = `${PAGING}
        mov byte [${start}], 0xB9
        mov dword [${start} + 1], 7
        mov dword [PTE(0x50000)], 0
        invlpg [0x50000]
        xor ecx, ecx`;
  const run = inRing(3, `jmp ${start}`, before);
  expect([run.cpu.cr2, run.stack(2)[1], run.cpu.ecx]).toEqual([0x50000, savedEip, ecx]);
});

test('inspection finds what the tables say, and leaves no mark', () => {
  const { cpu, machine } = inRing(
    3,
    'nop',
    `${PAGING}\n mov dword [PTE(0x50000)], 0x60007\n mov dword [PTE(0x51000)], 0`,
  );
  const before = machine.snapshot();
  expect(physicalOf(cpu, 0x50123)).toBe(0x60123);
  expect(peekLinear(cpu, 0x50000, 4)).toBe(0x2222);
  expect(peekBytes(cpu, 0x50fff, 2)).toEqual([0, null]);
  expect(peekDescriptor(cpu, 0x4b)).toMatchObject({ index: 9, low: 0xffff, high: 0x409200 });
  expect(peekDescriptor(cpu, 0x70)).toBeNull();
  const after = machine.snapshot();
  expect(after.cpu).toEqual(before.cpu);
  expect(after.memory.pages).toBe(before.memory.pages);
});
