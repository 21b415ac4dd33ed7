import { expect, test } from 'vitest';
import { watchedRange } from '../../src/lib/debugger/variables';
import { SessionEvaluator } from '../../src/lib/exercise/expression/evaluator';
import { memoryRangeOf } from '../../src/lib/exercise/expression/memory-range';
import { stopsSession } from '../debugger/stopping';

const session = stopsSession();
session.run(1e6, { kind: 'label', label: 'inner' });
const at = (label: string) => session.addressOf(label)!;

test.each([
  ['ticks', at('ticks'), 2],
  ['@buffer', at('buffer'), 64],
  ['gdt', at('gdt'), 48],
  ['buffer + 3, 2 * 4', at('buffer') + 3, 8],
  ['gdt[2].dpl', at('gdt') + 16, 8],
  ['tss.esp0', at('kernel_tss') + 4, 4],
  ['pte(0x3000)', 0x1100c, 4],
  ['stackDword(1)', 0x7fffc, 4],
  ['ss:esp', 0x7fff8, 1],
  ['0xB8000, 4000', 0xb8000, 4000],
  ['physicalWord(0x500000)', 0x500000, 2],
])('%s names its bytes, and changes none', (text, start, length) => {
  expect(watchedRange(session, memoryRangeOf(text, session))).toEqual({ start, length });
  expect(session.edits).toEqual([]);
});

test('a place in the program is kept by its label, and a number as it is', () => {
  expect(memoryRangeOf('gdt[2]', session)).toEqual({ label: 'gdt', offset: 16, length: 8 });
  expect(memoryRangeOf(`${at('gdt')}`, session)).toEqual({ offset: at('gdt'), length: 1 });
});

test.each([
  ['totl', 'Did you mean total?'],
  ['esi', 'This is a register.'],
  ['0x800000', 'is not mapped'],
  ['total, 0', 'The length must be from 1'],
  ['total, 4, 4', 'one length at most'],
  ['physicalDword(0xFFFFFE)', 'ends at physical address 00FFFFFFh'],
  ['gdt[99]', 'none'],
  ['"text"', 'a number is needed'],
])('%s is refused', (text, problem) => {
  expect(() => memoryRangeOf(text, session)).toThrow(problem);
});

test('a watch shows a variable, the fields of a record and the start of a list', () => {
  const evaluator = new SessionEvaluator(session);
  expect(evaluator.show('limit')).toBe('7');
  expect(evaluator.show('idtr')).toMatch(/^base \w+h, limit 7FFh$/);
  expect(evaluator.show('range(1, 9)')).toBe('[1, 2, 3, 4, 5, 6, 7, 8, …]');
  expect(() => evaluator.show('buffer')).toThrow('buffer has 64 bytes');
  expect(() => evaluator.compileWatch('tlb', true)).toThrow('Only a single value');
});
