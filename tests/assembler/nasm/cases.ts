/** The sources whose bytes are compared with NASM's. record.ts runs NASM on them. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { CANDIDATES } from '../../../src/lib/assembler/encoder/candidates';
import { isNasmInstruction } from '../../../src/lib/assembler/nasm/parse-instruction';
import type { OperandForm } from '../../../src/lib/x86/opcodes/forms';
import { Random } from '../../../src/lib/x86/random';

export const FILES: Record<string, string> = {
  'data.bin': 'abcdefg',
  'part.inc': '%ifndef PART\n%define PART 7\ndb 1\n%endif\ndb 2\n',
};

export const digest = (bytes: Uint8Array) =>
  `${bytes.length}:${createHash('sha256').update(bytes).digest('hex').slice(0, 10)}`;

const numbered = (stem: string) => Array.from({ length: 8 }, (_, n) => stem + n);
const GENERAL: Record<number, string[]> = {
  1: 'al cl dl bl ah ch dh bh'.split(' '),
  2: 'ax cx dx bx sp bp si di'.split(' '),
  4: 'eax ecx edx ebx esp ebp esi edi'.split(' '),
};
const SIZE_NAMES: Record<number, string> = {
  1: 'byte',
  2: 'word',
  4: 'dword',
  8: 'qword',
  10: 'tword',
};
const ADDRESSES = [
  'bx',
  'bp',
  'es:si+5',
  'bx+di-300',
  '0x1234',
  'esp',
  'fs:eax+ecx*4+9',
  'ebp+70000',
];

function sample(
  random: Random,
  { addressing, width, index, code }: OperandForm,
  v: number,
  inMemory: boolean,
  isConditional: boolean,
) {
  const size = { b: 1, w: 2, d: 4, q: 8, t: 10, v, vw: inMemory ? 2 : v }[width as string] ?? 0;
  const address = `[${random.pick(ADDRESSES)}]`;
  const memory = `${SIZE_NAMES[size] ?? ''} ${address}`;
  const general = () => random.pick(GENERAL[size]);
  const samples = {
    E: () => (inMemory ? memory : general()),
    M: () => memory,
    Q: () => (inMemory ? address : random.pick(numbered('mm'))),
    R: general,
    G: general,
    Z: general,
    N: () => random.pick(numbered('mm')),
    P: () => random.pick(numbered('mm')),
    STi: () => random.pick(numbered('st')),
    S: () => random.pick(['es', 'ss', 'ds', 'fs', 'gs']),
    C: () => random.pick(['cr0', 'cr2', 'cr3', 'cr4']),
    D: () => random.pick(numbered('dr')),
    T: () => random.pick(['tr6', 'tr7']),
    I: () =>
      width === 'bs'
        ? `${SIZE_NAMES[v]} -3`
        : size === 1
          ? '0x45'
          : width === 'w'
            ? '0x1234'
            : `${SIZE_NAMES[size]} 0x1234`,
    J: () => (width === 'b' ? '$+9' : `${isConditional ? '' : SIZE_NAMES[v]} $+900`),
    O: () => '[0x1234]',
    A: () => `${SIZE_NAMES[v]} 8:0x1234`,
    register: () => GENERAL[size][index],
  };
  return samples[addressing as keyof typeof samples]?.() ?? code.toLowerCase();
}

/** Each form of each mnemonic: at both operand sizes, with a register and with memory. */
export function formLines() {
  const byMnemonic = new Map<string, string[]>();
  for (const [mnemonic, candidates] of CANDIDATES) {
    if (!isNasmInstruction(mnemonic)) continue;
    const random = new Random(mnemonic);
    const lines = new Set<string>();
    for (const { form, implied } of candidates) {
      const codes = form.operands.map(({ code }) => code).join();
      if (codes === 'Xb' || (mnemonic === 'pause' && implied && codes !== '')) continue;
      // NASM 2.16.01 leaves the operand-size prefix out of these two, which changes their meaning.
      if (/^retn?w$/.test(mnemonic) && codes === 'Iw') continue;
      const onlyDword = mnemonic === 'bswap' || (/^mov[sz]x$/.test(mnemonic) && codes === 'Gv,Ew');
      for (const v of onlyDword ? [4] : [2, 4]) {
        for (const inMemory of [false, true]) {
          const operands = form.operands.map((operand) =>
            sample(random, operand, v, inMemory, form.operation === 'jcc'),
          );
          lines.add(
            `${mnemonic} ${codes === 'Mp' ? `${SIZE_NAMES[v]} far` : ''} ${operands.join(', ')}`,
          );
        }
      }
    }
    byMnemonic.set(mnemonic, [...lines]);
  }
  return byMnemonic;
}

function addresses(random: Random) {
  const lines = ['here:'];
  for (let n = 0; n < 60; n++) {
    const register = () => random.pick(GENERAL[4].filter((name) => name !== 'esp'));
    const terms = random.pick([
      [register(), register()],
      [register(), `${register()}*1`],
      [`${register()}*${random.pick([1, 2, 3, 4, 5, 8, 9])}`],
      ['esp', `${random.pick([1, 2, 8])}*${register()}`],
      [random.pick(['bx', 'bp']), random.pick(['si', 'di'])],
      [random.pick(['bx', 'bp', 'si', 'ebp', 'esp'])],
    ]);
    for (let more = random.between(0, 2); more > 0; more--) {
      const choices = ['0', '1', '-1', '127', '-128', '128', 'small', '0xFF80'];
      terms.push(random.pick(terms.includes('here') ? choices : [...choices, 'here']));
    }
    const shuffled = terms
      .map((term) => ({ term, key: random.dword() }))
      .sort((a, b) => a.key - b.key);
    lines.push(
      `lea eax, [${random.chance(0.2) ? 'nosplit ' : ''}${shuffled.map(({ term }) => term).join('+')}]`,
    );
  }
  return [...lines, 'small equ 4'].join('\n');
}

/** Many jumps and forward references at the edge of short reach, where the order of passes decides their size. */
function jumps(random: Random) {
  const count = 150;
  const lines = [`bits ${random.pick([16, 32])}`];
  for (let n = 0; n < count; n++) {
    const target = Math.max(0, Math.min(count - 1, n + random.between(-14, 14)));
    lines.push(
      `at${n}: ${random.pick(['jmp', 'jz', 'jnc'])} at${target}`,
      `times ${random.between(0, 18)} nop`,
    );
    const ahead = `at${Math.min(count - 1, n + random.between(5, 12))}`;
    const uses = [
      `mov al, [bx+${ahead}]`,
      `mov al, [bp+${ahead}-$]`,
      `lea eax, [ebx+${ahead}-at${n}]`,
      `mov al, [si+${ahead}-at${Math.min(count - 1, n + 1)}]`,
      `add bx, ${ahead}`,
      `push ${ahead}-$`,
    ];
    if (random.chance(0.3)) lines.push(random.pick(uses));
    if (random.chance(0.03)) lines.push('align 8');
  }
  return lines.join('\n');
}

function sections(random: Random) {
  const lines = random.chance() ? [`org ${random.pick([0x100, 0x7c00, 0x103])}`] : [];
  const names = ['.text', '.data', '.bss', 'one', 'two', 'three'].filter(() => random.chance(0.8));
  let start = 0x8000;
  for (const [index, name] of names.entries()) {
    const nobits = name === '.bss' || (index > 0 && random.chance(0.2));
    const earlier = names[random.between(0, Math.max(index - 1, 0))];
    const attribute = random.pick([
      '',
      '',
      `align=${random.pick([1, 2, 16, 64])}`,
      `vstart=${random.between(0, 9) * 0x1000}`,
      index > 0 ? `vfollows=${earlier}` : '',
      index > 0 ? `start=${(start += random.pick([0x100, -0x30]) + 0x8)}` : '',
      index > 0 ? `follows=${earlier}` : '',
      `valign=${random.pick([8, 32])}`,
    ]);
    lines.push(`section ${name} ${nobits ? 'nobits' : ''} ${attribute}`, `in${name}:`);
    lines.push(
      `${nobits ? 'resb' : 'times'} ${random.between(0, 9)} ${nobits ? '' : `db ${index + 1}`}`,
    );
    if (random.chance(0.2)) lines.push(`alignb ${random.pick([2, 8])}`);
  }
  return [...lines, 'section .text', ...names.map((name) => `dw in${name}`)].join('\n');
}

/** By name. A case that NASM refuses is recorded as such, and not compared. */
export function nasmCases() {
  const cases = new Map<string, string>();
  const text = readFileSync(new URL('language.txt', import.meta.url), 'utf8');
  for (const part of text.split(/^=== /m).slice(1)) {
    cases.set(part.slice(0, part.indexOf('\n')), part.slice(part.indexOf('\n') + 1));
  }
  for (const [mnemonic, lines] of formLines()) {
    cases.set(`form ${mnemonic}`, ['bits 16', ...lines, 'bits 32', ...lines].join('\n'));
  }
  for (const [generate, count] of [
    [addresses, 20],
    [jumps, 60],
    [sections, 120],
  ] as const) {
    for (let n = 0; n < count; n++) cases.set(`${generate.name} ${n}`, generate(new Random(n)));
  }
  return cases;
}
