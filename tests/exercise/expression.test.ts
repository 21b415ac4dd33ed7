import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ExpressionError } from '../../src/lib/exercise/expression/error';
import { Expression } from '../../src/lib/exercise/expression/expression';
import { complete, topLevelNames } from '../../src/lib/exercise/expression/names';
import type { Type } from '../../src/lib/exercise/expression/types';
import { FUNCTIONS, NAMES } from '../../src/lib/exercise/expression/vocabulary/vocabulary';
import { kernel, kernelAt } from './kernel';

const compile = (source: string) => new Expression(source, { program: kernel });

function valuesAt(point: string, cases: [string, number | bigint | string | boolean | null][]) {
  const session = kernelAt(point);
  test.each(cases)('%s', (source, wanted) => {
    const expression = compile(source);
    if (typeof wanted === 'number' || typeof wanted === 'bigint')
      expect(expression.number(session)).toBe(BigInt(wanted));
    else expect(expression.value(session)).toBe(wanted);
  });
}

function errorOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof ExpressionError) return error;
    throw error;
  }
  throw new Error('There was no error.');
}

describe('numbers, text and operators', () =>
  valuesAt('start', [
    ['0x1F + 1Fh + 31 + 0b11111 + 11111b', 155],
    ['0Bh + 0B1h', 0xbc],
    ['2 + 3 * 4 << 1', 28],
    ['7 & 3 == 3', true],
    ['-7 / 2', -3],
    ['~0xFFF & 0x12345', 0x12000],
    ['0xFFFF_FFFF + 1', 2n ** 32n],
    ['true || 1 / 0', true],
    ['if(0, 1 / 0, 5)', 5],
    ['(1 < 2) + (2 < 1) + !0', 2],
    ['#GP * 8 + 2', 0x6a],
    ['hex(-1, 4) + binary(5, 4) + decimal(0x10) + char(65)', 'FFFF010116A'],
    ['slice(upper(trim(" abcd ")), -3, 2)', 'BC'],
    ['occurrences("a\\na\\n", "a\\n")', 2],
    ['min(3, 4) + max(3, 4)', 7],
    ['asSelector(0x4F36).index', 0x9e6],
    ['asDescriptor(0x0000D2083EA07B3E).base + 0x100', 0x83fa0],
    ['asDescriptor(0x9040960000000FFF).first', 0x1000],
    ['asDescriptor(0x9040960000000FFF).last', 0xffffffff],
    ['asDescriptor(0x0000EC0201503400).count', 2],
    ['asDescriptor(0x1234860000085678).entry', 0x5678],
    ['asErrorCode(#GP, 0x4B2).index', 150],
    ['linear(0xFFFF:0x10)', 0x100000],
    ['mode', 'real'],
    ['tss', null],
  ]));

describe('ring 3, about to store to a read-only page', () =>
  valuesAt('store', [
    ['bh << 8 | bl', 0x1234],
    ['eax', 0x11223344],
    ['eip == store && cpl == 3 && cr0.pg && !eflags.if', true],
    ['ds', 0x23],
    ['ds.base + ds.limit', 0x4fffff],
    ['ds.kind', 'writable data'],
    ['cs.g + cs.db + cs.dpl', 5],
    ['es.usable', false],
    ['gdtr.base == @gdt && gdtr.limit == 47', true],
    ['gdt[ds.index]', 0x004ff3400000ffffn],
    ['gdt[1].limit', 0xfffff],
    ['descriptor(CODE).byteLimit', 0xffffffff],
    ['gdt[5].kind', 'busy 32-bit TSS'],
    ['gdt[6]', null],
    ['gdt[6].base', null],
    ['idt[#PF].offset == handler && idt[#PF].selector.index == 1', true],
    ['tss.esp0 + tssOf(tr).ss0', 0x6010],
    ['tss.sp0', null],
    ['linear(ds:0x1230 + 4)', 0x401234],
    ['linear(UDATA:0x1234)', 0x401234],
    ['physical(ds:0x1234)', 0x205234],
    ['physical(0x800000)', null],
    ['word(ds:0x1235)', 0x2233],
    ['physicalByte(0x205237)', 0x11],
    ['text(0xB80A4, 1)', 'H'],
    ['split(0x401234).directory + split(0x401234).table * 16', 0x11],
    ['pde(0x401234)', 0x12027],
    ['pte(0x401234)', 0x205025],
    ['pte(0x401234).frame', 0x205],
    ['pte(0x401234).base', 0x205000],
    ['pte(0x401234).address', 0x12004],
    ['pte(0x800000)', null],
    ['any(tlb, e => e.linear == 0x401000 && e.physical == 0x205000 && !e.writable)', true],
    ['addressOf("start")', 0x7c00],
    ['fault.vector == #PF', false],
    ['instruction.mnemonic', 'mov'],
    ['instruction.length', 6],
    ['next.fault.errorCode', 7],
    ['next.fault.errorCode.wr && next.fault.address == 0x401234', true],
    ['next.interrupt', 14],
    ['next.access.linear', 0x401234],
    ['next.access.physical', null],
    ['count(next.checks, c => !c.passed)', 1],
    ['screenText(1, 2, 2) + slice(screen[1], 2, 2) + debugOutput', 'HiHi!'],
    ['shows("Hi") && !shows("Ho") && attribute(1, 3) == 0x1E', true],
    ['end', null],
  ]));

describe('in the handler', () =>
  valuesAt('handler', [
    ['stackDword(0)', 7],
    ['dword(ss:esp + 4) == store && esp == 0x6000 - 24', true],
    ['fault.vector == #PF && fault.eip == store && fault.cpl == 3', true],
    ['exceptions[-1].errorCode.us', 1],
    ['first(exceptions, e => e.vector == #GP)', null],
    ['all(exceptions, e => any(exceptions, e => e.cs == 0x1B) && e.mode == "protected")', true],
    ['cr2', 0x401234],
  ]));

test('looking changes nothing', () => {
  const session = kernelAt('load');
  const before = session.machine.snapshot();
  expect(compile('dword(ds:0x1234) == next.access.value && !pte(0x401234).a').holds(session)).toBe(
    true,
  );
  expect(session.machine.snapshot().cpu).toEqual(before.cpu);
  expect(compile('pte(0x401234).a').number(session)).toBe(0n);
});

test.each([
  ['bh', 0xab, 'ebx', 0xcafeab34n],
  ['eflags.iopl', 3, 'eflags & 0x3000', 0x3000n],
  ['gdt[4].base', 0x12345678, 'gdt[4]', 0x124ff3345678ffffn],
  ['descriptor(0x23).access', 0x72, 'gdt[4].high', 0x004f7240n],
  ['idt[14].selector.rpl', 3, 'word(gates + 10)', 0xbn],
  ['pte(0x401234).rw', 1, 'physicalDword(0x12004)', 0x205027n],
  ['tss.ss0', 0x30, 'dword(task + 8)', 0x30n],
  ['word(ds:0x1235)', 0xbeef, 'physicalDword(0x205234)', 0x11beef44n],
  ['gdtr.limit', 7, 'gdt[1] == none', 1n],
])('setting %s changes those bits alone', (place, value, probe, wanted) => {
  const session = kernelAt('store');
  compile(place).assign(session, BigInt(value));
  expect(compile(probe).number(session)).toBe(wanted);
});

test.each([
  ['eax +', 6, /Expected a value/],
  ['eax = 1', 5, /==/],
  ['1F', 1, /0x1F or 1Fh/],
  ['еax', 1, /Cyrillic/],
  ['EAX', 1, /Did you mean eax/],
  ['stoer + 1', 1, /Did you mean store/],
  ['gdt[1].dlp', 8, /no field dlp/],
  ['eax.constructor', 5, /no field/],
  ['toString(1)', 1, /Unknown function/],
  ['dword(1, 2)', 1, /dword\(address\)/],
  ['1 + mode', 5, /text, and a number is needed/],
  ['mode == 1', 6, /cannot compare/],
  ['1 < 2 < 3', 7, /&&/],
  ['#XY', 1, /no exception/],
  ['any(eax, x => x)', 5, /a list is needed/],
  ['random(1, 2)', 1, /lab/],
  ['"open', 1, /closing quote/],
  ['('.repeat(100), 41, /Nesting/],
  ['1+'.repeat(600), 1, /1000 characters/],
])('%s is refused before anything runs', (source, column, message) => {
  expect(errorOf(() => compile(source))).toMatchObject({
    column,
    message: expect.stringMatching(message),
  });
});

test.each([
  ['1 + dword(0x800000)', 5, /00800000h is not mapped/],
  ['2 * fault.vector', 5, /none/],
  ['1 / (cpl - 3)', 3, /zero/],
  ['1 << 100 << 100', 10, /128 bits/],
  ['text(0, 0xFFFFFFFF)', 1, /too much work/],
  ['screenText(25, 0, 1)', 1, /rows 0 to 24/],
  [
    'any(screen, a => any(screen, b => any(screen, c => any(screen, d => false))))',
    expect.any(Number),
    /too much work/,
  ],
])('%s has no value', (source, column, message) => {
  const error = errorOf(() => compile(source).value(kernelAt('store')));
  expect(error).toMatchObject({ column, message: expect.stringMatching(message) });
});

test('any string of tokens gives a value or an error of ours', () => {
  const session = kernelAt('handler');
  const leaf = fc.constantFrom(
    ...Object.keys(NAMES),
    '0',
    '1',
    '-1',
    '0x401234',
    '1 << 127',
    '"a"',
    '#PF',
    'store',
  );
  const fields = [
    'base',
    'index',
    'errorCode',
    'fault',
    'access',
    'length',
    'tones',
    'esp0',
    '__proto__',
  ];
  const { tree } = fc.letrec<{ tree: string }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc
        .tuple(tie('tree'), fc.constantFrom(...'+ / << : == < && -'.split(' ')), tie('tree'))
        .map((parts) => `(${parts.join(' ')})`),
      fc
        .tuple(tie('tree'), fc.constantFrom(...fields))
        .map(([owner, field]) => `${owner}.${field}`),
      fc.tuple(tie('tree'), tie('tree')).map(([owner, index]) => `${owner}[${index}]`),
      fc
        .tuple(
          fc.constantFrom(...Object.keys(FUNCTIONS), 'if'),
          fc.array(tie('tree'), { minLength: 1, maxLength: 3 }),
        )
        .map(([name, args]) => `${name}(${args})`),
    ),
  }));
  let values = 0;
  const property = fc.property(fc.oneof({ arbitrary: tree, weight: 9 }, fc.string()), (source) => {
    try {
      compile(source).show(session);
      values++;
    } catch (error) {
      expect(error).toBeInstanceOf(ExpressionError);
      expect((error as ExpressionError).column).toBeGreaterThan(0);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
  expect(values).toBeGreaterThan(1000);
});

test('completion offers the fields of what stands before the dot', () => {
  const { from, options } = complete('1 + gdt[ds.index].selector.r');
  expect([from, options.map(({ label }) => label)]).toEqual([27, ['rpl', 'ti', 'index']]);
  expect(complete('nonsense.').options).toEqual([]);
  expect(complete('1 + ph').options).toContainEqual(
    expect.objectContaining({ detail: 'physical(address)' }),
  );
});

test('the manual names every name, function and field', () => {
  const words = new Set(readFileSync('docs/expressions.md', 'utf8').match(/#?\w+/g));
  const seen = new Set<Type>();
  const fieldsOf = (type: Type): string[] => {
    if (seen.has(type)) return [];
    seen.add(type);
    const inner = Object.entries(type.fields ?? {}).flatMap(([name, field]) => [
      name,
      ...fieldsOf(field.type),
    ]);
    return [...inner, ...(type.items ? fieldsOf(type.items.type) : [])];
  };
  const fields = [...Object.values(NAMES), ...Object.values(FUNCTIONS)].flatMap(({ type }) =>
    fieldsOf(type),
  );
  expect(
    [...topLevelNames().map(({ label }) => label), ...fields].filter((word) => !words.has(word)),
  ).toEqual([]);
});
