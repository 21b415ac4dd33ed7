import { expect, test } from 'vitest';
import { prepare } from './in-ring';

/**
 * Every kind of short cut, inward and within a ring, round and round, even after a fault. Both
 * stacks lie above 64 KB, where a 16-bit one goes astray.
 */
const CODE = `
        mov esp, 0x26000
.again: int VECTOR
        push eax
        push ebx
        call GATE:0
        call PLAIN_GATE:0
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
        retf 8
.plain: retf
.fault: mov esp, 0x37000
        push USER_DATA
        push 0x26000
        push USER_CODE
        push .again
        retf`;

const BEFORE = `
PLAIN_GATE equ TASK_GATE
        mov word [LIMIT(PLAIN_GATE)], case.plain
        mov dword [TARGET(PLAIN_GATE)], 0xEC000000 + CODE
%assign n 10
%rep 5
        mov word [idt + n * 8], case.fault
%assign n n + 1
%endrep
        mov word [idt + VECTOR * 8], case.handler
        mov word [idt + 3 * 8], case.nested
        mov word [LIMIT(GATE)], case.procedure
        mov byte [gdt + GATE + 4], 2
        mov dword [tss + 4], 0x37000
        mov ax, LOCAL
        lldt ax
        call paging_on`;

const ROUND = 23;
/** The tops of the stacks, and where they would be if only SP counted. */
const STACKS = [0x26000, 0x37000, 0x6000, 0x7000];

const { cpu, machine, symbol } = prepare(3, CODE, BEFORE);
machine.run(1 + 3 * ROUND);
const warm = machine.snapshot();

/** The first round after the change finds new verdicts, and those after it use them. */
function stateAfterChange(address: number, bit: number, run: (steps: number) => void) {
  machine.restore(warm);
  machine.run(2 * ROUND);
  machine.memory.write(address, 1, machine.memory.read(address, 1) ^ (1 << bit));
  run(4 * ROUND);
  const { fields, registers, segments } = cpu.snapshot();
  const stacks = STACKS.map((top) =>
    Buffer.from(machine.memory.bytes.subarray(top - 0x100, top + 8)).toString('hex'),
  );
  return JSON.stringify([fields, registers, segments, stacks]);
}

const inTable = (table: string, name: string) => symbol(table) + (symbol(name) & ~7);

test.each([
  ...['KERNEL_DATA', 'USER_CODE', 'USER_DATA', 'CODE', 'DATA', 'GATE'].map(
    (name) => [name, inTable('gdt', name)] as const,
  ),
  ['LOCAL_DATA', symbol('ldt')],
  ['the interrupt gate', symbol('idt') + symbol('VECTOR') * 8],
  ['SS0:ESP0', symbol('tss') + 4],
])('a fast run ends as a stepped one does, whichever bit of %s changes', (_, start) => {
  for (let bit = 0; bit < 64; bit++) {
    const [address, place] = [start + (bit >> 3), bit & 7];
    const fast = stateAfterChange(address, place, (steps) => machine.run(steps));
    const stepped = stateAfterChange(address, place, (steps) => {
      while (steps-- > 0) machine.step();
    });
    expect(fast, `bit ${bit}`).toBe(stepped);
  }
});

test('unchanged, the program goes round without a fault', () => {
  machine.restore(warm);
  machine.run(5 * ROUND);
  expect([cpu.cpl, cpu.eip, cpu.esp]).toEqual([3, symbol('case.again'), 0x26000]);
});
