import { expect, test } from 'vitest';
import type { Watch } from '../../../src/lib/debugger/breakpoints';
import { memoryRangeOf } from '../../../src/lib/exercise/expression/memory-range';
import { describeStop } from '../../../src/lib/ui/watch/describe-stop';
import { finderOf, lineOf, nextStop, stopsSession } from '../../debugger/stopping';

const session = stopsSession();
const line = (text: string) => lineOf(session, text).line;

/** The reason for the first stop after a label. */
function reasonAfter(label: string, watch: () => Watch[], lines = [] as object[]) {
  session.setBreakpoints([]);
  session.seek(0);
  session.run(1e6, { kind: 'label', label });
  session.setBreakpoints(lines.map((more) => ({ ...lineOf(session, 'again:'), ...more })));
  return describeStop(session, nextStop(finderOf(session, watch()))!);
}

const onData = (name: string, access: 'write' | 'any') => (): Watch[] => [
  { kind: 'data', name, ...memoryRangeOf(name, session), access },
];

test.each([
  ['total', 'write', `total changed from 00000000h to 00000001h. Line ${line('again:')} did this.`],
  ['limit', 'any', `limit was read, and holds 00000007h. Line ${line('[limit]')} did this.`],
  [
    'same',
    'write',
    `same was written, and still holds 00000007h. Line ${line('[same]')} did this.`,
  ],
  [
    'gdt[4]',
    'write',
    `gdt[4] changed from 00CFF2000000FFFFh to 00CFF3000000FFFFh. The processor did this by itself, at line ${line('enter_ring3')}.`,
  ],
  [
    '0x20FF0, 16',
    'write',
    `0x20FF0, 16 changed at 00020FFEh from 0000h to 000Ch. Line ${line('0x20FFE')} did this.`,
  ],
] as const)('a breakpoint on %s says what happened, and who did it', (name, access, reason) => {
  expect(reasonAfter('main', onData(name, access))).toContain(reason);
});

test('the busy bit of a TSS and the dirty bit of a page stop a run', () => {
  const busy = () => [{ ...onData('gdt + 0x2D', 'write')()[0], name: 'access' }];
  expect(reasonAfter('start', busy)).toMatch(/^access changed from 89h to 8Bh. The processor did/);
  expect(reasonAfter('user', onData('pte(0x20000)', 'write'))).toMatch(
    /^pte\(0x20000\) changed from 00020007h to 00020067h. The processor did this by itself/,
  );
});

test('the gate of an IRQ is read by no line', () => {
  expect(reasonAfter('user', onData('idt[0x20]', 'any'))).toMatch(
    /^idt\[0x20\] was read, .* The processor did this to take an interrupt\.$/,
  );
});

test('a condition, its error and a changed value are named', () => {
  const at = line('again:');
  const when = (condition: string) => reasonAfter('main', () => [], [{ condition }]);
  expect(when('ebx == 3')).toBe(`Stopped at line ${at}, because ebx == 3 holds.`);
  expect(when('byte(0x800000)')).toBe(
    `The condition on line ${at} has an error. The memory at linear address 00800000h is not mapped.`,
  );
  expect(when('cpl == 3 && total == 3')).toContain('write variable("total").');
  expect(reasonAfter('user', () => [{ kind: 'value', expression: 'total', stops: true }])).toBe(
    `total changed from 0 to 1. Line ${at} did this.`,
  );
});
