import { expect, test } from 'vitest';
import { Random } from '../../src/lib/x86/random';
import { prepare } from './in-ring';

/** Every kind of short cut, inward and within a ring, round and round. */
const CODE = `
.again: int VECTOR
        push eax
        push ebx
        call GATE:0
        mov ax, LOCAL_DATA
        mov es, ax
        jmp .again
.handler: push ds
        push DATA
        pop ds
        pop ds
        int 3
        push eax
        push ebx
        call GATE:0
.nested: iretd
.procedure: add ebx, [esp + 8]
        retf 8`;

const BEFORE = `
        mov word [idt + VECTOR * 8], case.handler
        mov word [idt + 3 * 8], case.nested
        mov word [LIMIT(GATE)], case.procedure
        mov byte [gdt + GATE + 4], 2
        mov ax, LOCAL
        lldt ax
        call paging_on`;

const ROUND = 25;
const CHANGES = 500;

test('a fast run ends as an observed one does, whatever bit changes once the verdicts are known', () => {
  const { cpu, machine, symbol } = prepare(3, CODE, BEFORE);
  machine.run(3 * ROUND);
  const warm = machine.snapshot();
  const random = new Random('short cuts');
  const places = [
    [symbol('gdt') + 8, 0x68],
    [symbol('ldt'), 8],
    [symbol('idt') + 0x20 * 8, 8],
    [symbol('tss') + 4, 8],
    [0x7000 - 0x40, 0x40],
  ];

  const outcomes = new Set<number>();
  for (let change = 0; change < CHANGES; change++) {
    const [start, length] = random.pick(places);
    const [address, mask, delay] = [
      start + random.between(0, length - 1),
      1 << random.between(0, 7),
      random.between(0, ROUND),
    ];
    const [fast, observed] = [null, []].map((trace) => {
      machine.restore(warm);
      // The first write to a page after a restore goes the long way.
      machine.run(ROUND + delay);
      machine.memory.write(address, 1, machine.memory.read(address, 1) ^ mask);
      cpu.trace = trace;
      // The first round after the change finds new verdicts, and the second uses them.
      machine.run(2 * ROUND);
      cpu.trace = null;
      const { fields, registers, segments } = cpu.snapshot();
      return JSON.stringify([
        fields,
        registers,
        segments,
        Buffer.from(machine.memory.bytes.subarray(0x5f00, 0x8300)).toString('base64'),
      ]);
    });
    expect(fast === observed, `bit ${mask} at ${address} after ${delay} steps`).toBe(true);
    outcomes.add(cpu.eip);
  }
  expect(outcomes).toContain(symbol('caught') + 1);
});
