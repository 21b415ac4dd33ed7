/** Textbook examples, each worked by hand. */
import { expect, test } from 'vitest';
import { eventsOf, type TraceEvent } from '../../src/lib/cpu/trace';
import { GP, PF } from '../../src/lib/x86/exceptions';
import { inRing, prepare, type Ring } from './in-ring';

const dataAccesses = (events: TraceEvent[]) =>
  eventsOf(events, 'access').filter(({ purpose }) => purpose === 'data' || purpose === 'stack');

/** Moves the GDT to 20000h with room to spare, and loads a 64 KB LDT at 30000h. */
const ROOMY_TABLES = `
  mov word [LIMIT(LOCAL)], 0xFFFF
  mov dword [TARGET(LOCAL)], 0x82030000
  mov esi, gdt
  mov edi, 0x20000
  mov ecx, PAST_GDT
  rep movsb
  mov word [gdtr], 0xFFFF
  mov dword [gdtr + 2], 0x20000
  lgdt [gdtr]
  mov ax, LOCAL
  lldt ax`;

function withDescriptors(descriptors: Record<number, string>) {
  const stores = Object.entries(descriptors).map(([selector, text]) => {
    const address = (Number(selector) & 4 ? 0x30000 : 0x20000) + (Number(selector) & ~7);
    return `mov dword [${address}], 0x${text.slice(8)}\n mov dword [${address + 4}], 0x${text.slice(0, 8)}`;
  });
  return [ROOMY_TABLES, ...stores].join('\n');
}

test('reset leaves CS F000 with base FFFF0000, EIP FFF0, EFLAGS 2 and CR0 60000010', () => {
  const { cpu } = prepare(3, 'nop');
  cpu.reset();
  expect([cpu.cs.selector, cpu.cs.base, cpu.eip, cpu.eflags, cpu.cr0]).toEqual([
    0xf000, 0xffff0000, 0xfff0, 2, 0x60000010,
  ]);
});

test.each([
  ['on', 2, 0x100000],
  ['off', 0, 0],
])('FFFF:0010 with A20 %s', (_, gate, physical) => {
  const { events } = inRing(
    'real',
    'mov al, [es:0x10]',
    `mov al, ${gate}\n out 0x92, al\n push 0xFFFF\n pop es`,
  );
  expect(dataAccesses(events)).toMatchObject([
    { linear: 0x100000, physical, wrapped: physical === 0 },
  ]);
});

const LDT_DATA = withDescriptors({ 0x4f36: '0000D2083EA07B3E' });
const READ_LDT_DATA = 'mov ax, 0x4F36\n mov ds, ax\n mov al, [0x100]';

test.each<Ring>([0, 1])('4F36:0100 is 00083FA0 in ring %d', (ring) => {
  expect(dataAccesses(inRing(ring, READ_LDT_DATA, LDT_DATA).events)).toMatchObject([
    { linear: 0x83fa0 },
  ]);
});

test('4F36:0100 is 00083FA0 in ring 2', () => {
  const ring2 = withDescriptors({
    0x4f36: '0000D2083EA07B3E',
    0x100: '00CFDA000000FFFF',
    0x108: '00CFD2000000FFFF',
  });
  const { cpu, events } = inRing(
    0,
    `push 0x10A\n push STACK_TOP\n push 0x102\n push .ring2\n retf\n .ring2: ${READ_LDT_DATA}`,
    ring2,
  );
  expect([cpu.cpl, dataAccesses(events).at(-1)?.linear]).toEqual([2, 0x83fa0]);
});

test('ring 3 gets #GP(4F34) for 4F36', () => {
  expect(inRing(3, READ_LDT_DATA, LDT_DATA).fault).toEqual({
    vector: GP,
    errorCode: 0x4f34,
    rule: 'data-privilege',
  });
});

const LDT_STACK = withDescriptors({ 0x02ff: '0040F2083EA07B3E' });
const PUSH_BX = 'mov ax, 0x02FF\n mov ss, ax\n mov esp, 0x5FFE\n mov bx, 0x1234\n push bx';

test('with SS 02FF and ESP 5FFE, PUSH BX puts BL at 00089E9C', () => {
  expect(inRing(3, PUSH_BX, LDT_STACK).machine.memory.read(0x89e9c, 1)).toBe(0x34);
});

test.each<Ring>([0, 1])('ring %d cannot load SS with 02FF', (ring) => {
  expect(inRing(ring, PUSH_BX, LDT_STACK).fault).toMatchObject({ vector: GP, errorCode: 0x02fc });
});

test.each([
  [0xfff, null],
  [0x1000, 0x90001000],
  [0xffffffff, 0x8fffffff],
])('descriptor 9040960000000FFF takes offset %d to %s', (offset, linear) => {
  const run = inRing(
    0,
    `mov ax, 0x100\n mov es, ax\n mov al, [es:${offset}]`,
    withDescriptors({ 0x100: '9040960000000FFF' }),
  );
  expect(dataAccesses(run.events)[0].linear).toBe(linear);
  expect(run.fault?.vector).toBe(linear === null ? GP : undefined);
});

test('CALL 0067:0 enters 00134FCC with CS 0150 and ESP 8FE8, and RETF 8 returns', () => {
  const { events, cpu, fault } = inRing(
    3,
    'push 1\n push 2\n call 0x67:0',
    `${withDescriptors({ 0x67: '0000EC0201503400', 0x150: '004199131BCCEE3D' })}
     mov dword [tss + 4], 0x9000
     mov dword [0x134FCC], 0x08CAE089   ; mov eax, esp; retf 8`,
  );
  const [entry, exit] = eventsOf(events, 'transfer');
  expect(entry.to).toMatchObject({ cs: 0x150, eip: 0x3400, cpl: 0 });
  expect(eventsOf(events, 'access').filter(({ purpose }) => purpose === 'fetch')[3].linear).toBe(
    0x134fcc,
  );
  expect([cpu.eax, exit.to.cpl, cpu.esp, fault]).toEqual([0x8fe8, 3, 0x6000, undefined]);
});

test.each([
  [0x72, undefined],
  [0x71, { vector: GP, errorCode: 0, rule: 'io-bitmap-in-tss' }],
])('with the bitmap at 68h, IN AL, 4Fh under TSS limit %d gives %o', (limit, fault) => {
  const before = `mov word [tss.map], 0x68
                  mov word [LIMIT(MAIN_TASK)], ${limit}
                  mov byte [ACCESS(MAIN_TASK)], 0x89
                  mov ax, MAIN_TASK
                  ltr ax`;
  const run = inRing(3, 'in al, 0x4F', before);
  expect(run.fault).toEqual(fault);
  expect(eventsOf(run.events, 'bitmap')).toMatchObject([
    { start: 0x68, first: 0x4f, clear: !fault },
  ]);
});

test('INT 150 past an IDT limit of 4AF is #GP(04B2)', () => {
  const { fault } = inRing(0, 'int 150', 'mov word [idtr], 0x4AF\n lidt [idtr]');
  expect(fault).toEqual({ vector: GP, errorCode: 0x4b2, rule: 'vector-in-idt' });
});

test('a ring 3 read through a user PDE and a supervisor PTE is #PF(5)', () => {
  const { fault } = inRing(3, 'mov al, [0x50000]', 'call paging_on\n and byte [PTE(0x50000)], ~4');
  expect(fault).toMatchObject({ vector: PF, errorCode: 5 });
});

test('an SMI with SMBASE 30000 enters at 38000 and saves EIP at 3FFF0', () => {
  const { cpu, machine, symbol } = prepare(3, 'nop');
  cpu.smiPending = true;
  machine.step();
  expect([cpu.cs.base + cpu.eip, machine.memory.read(0x3fff0, 4)]).toEqual([
    0x38000,
    symbol('case'),
  ]);
});
