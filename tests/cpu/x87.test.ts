import { expect, test } from 'vitest';
import { MF, NM, UD } from '../../src/lib/x86/exceptions';
import { inRing } from './in-ring';

/** Runs `code` with `values` on the x87 stack, the last of them on top. */
function withValues(values: string[], code: string, before = '') {
  const loads = values.map((_, n) => `fld tword [value${n}]`);
  const data = values.map((value, n) => `value${n}: dt ${value}`);
  const memory = ['align 4', 'saved: times 108 db 0'];
  return inRing(0, ['fninit', ...loads, code, 'jmp done', ...data, ...memory].join('\n'), before);
}

const setInCr0 = (bits: number) => `mov eax, cr0\n or eax, ${bits}\n mov cr0, eax`;
const [MP, EM, TS, NE] = [2, 4, 8, 0x20];
const DIVIDE_BY_ZERO = 'push dword 0x037B\n fldcw [esp]\n culprit: fdiv dword [saved]';

// The results are 60-digit decimal values, rounded to nearest.
test.each([
  ['fsin', ['1.0'], 0x3ffe_d76aa47848677021n],
  ['fcos', ['0.5'], 0x3ffe_e0a94032dbea7ceen],
  ['fptan\n fstp st0', ['0.75'], 0x3ffe_ee7d1b0887775f06n],
  ['fpatan', ['1.0', '2.0'], 0x3ffd_ed63382b0dda7b45n],
  ['f2xm1', ['0.25'], 0x3ffc_c1bf828c6dc54b7an],
  ['fyl2x', ['3.0', '5.0'], 0x4001_dee7b471b3a9507dn],
  ['fyl2xp1', ['1.0', '0.125'], 0x3ffc_ae00d1cfdeb43cfdn],
])('%s of %j is correctly rounded', (code, values, expected) => {
  expect(withValues(values, code).cpu.fpu.st(0)).toBe(expected);
});

test('the sine of FLDPI is its distance from a 66-bit π, which is −2^−64', () => {
  expect(withValues([], 'fldpi\n fsin').cpu.fpu.st(0)).toBe(0xbfbf_8000000000000000n);
});

test('an angle of 2^63 sets C2 and stays as it is', () => {
  const { fpu } = withValues(['0x1p63'], 'fsincos').cpu;
  expect([fpu.statusWord, fpu.st(0)]).toEqual([0x3c00, 0x403e_8000000000000000n]);
});

test('FPTAN on a full stack is a stack overflow, however large the angle', () => {
  const { fpu } = withValues(Array(8).fill('1.0e2000'), 'fptan').cpu;
  expect([fpu.statusWord, fpu.st(0)]).toEqual([0x3a41, 0xffff_c000000000000000n]);
});

test('an unmasked exception is reported by the next waiting instruction', () => {
  const run = withValues(['1.0'], `${DIVIDE_BY_ZERO}\n fnstsw ax\n victim: fwait`, setInCr0(NE));
  expect(run.fault).toMatchObject({ vector: MF });
  expect(run.stack(1)).toEqual([run.symbol('victim')]);
  expect(run.cpu.eax & 0xffff).toBe(0xb884);
});

test('with CR0.NE clear, the error asks for IRQ 13 instead', () => {
  const run = withValues(['1.0'], `${DIVIDE_BY_ZERO}\n fwait\n in al, 0xA0`);
  expect(run.fault).toBeUndefined();
  expect(run.cpu.eax & 0x20).toBe(0x20);
});

test('the protected-mode environment names the last instruction and its operand', () => {
  const { machine, symbol } = withValues(['1.0'], `${DIVIDE_BY_ZERO}\n fnstenv [saved]`);
  const slots = Array.from({ length: 7 }, (_, n) =>
    machine.memory.read(symbol('saved') + 4 * n, 4),
  );
  expect(slots).toEqual([
    ...[0xffff037b, 0xffffb884, 0xffff3fff],
    ...[symbol('culprit'), 0x00350008, symbol('saved'), 0xffff0010],
  ]);
});

test('a store that faults leaves the value on the stack', () => {
  const run = withValues(['1.0'], 'fstp dword [cs:saved]');
  expect(run.fault).toBeDefined();
  expect([run.cpu.fpu.statusWord, run.cpu.fpu.tagWord]).toEqual([0x3800, 0x3fff]);
});

// SDM vol. 3, tables 2-2 and 12-1.
test.each([
  [MP, undefined, undefined, undefined],
  [TS, NM, undefined, NM],
  [TS | MP, NM, NM, NM],
  [EM, NM, undefined, UD],
  [EM | TS | MP, NM, NM, UD],
])('CR0 bits %i give x87, WAIT and MMX the faults %s, %s and %s', (bits, ...vectors) => {
  const faultOf = (code: string) => inRing(0, code, setInCr0(bits)).fault?.vector;
  expect(['fnop', 'fwait', 'emms'].map(faultOf)).toEqual(vectors);
});
