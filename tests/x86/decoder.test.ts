import * as iced from 'iced-x86';
import { expect, test } from 'vitest';
import { ABSENT, decode, type Instruction } from '../../src/lib/x86/decoder';
import { ALIASES } from '../../src/lib/x86/opcodes/aliases';
import { SEGMENT_PREFIXES } from '../../src/lib/x86/opcodes/prefixes';
import { Random } from '../../src/lib/x86/random';

const { CpuidFeature, Mnemonic, OpKind, Register } = iced;
const OUR_FEATURES =
  /^(INTEL(8086|186|286|386|486)|FPU(287|387)?|MMX|CMOV|CX8|CPUID|MSR|TSC|RDPMC|SEP|SMM|MULTIBYTENOP)$/;
const OTHER_NAMES: Record<string, string> = { fstpnce: 'fstp', fnsetpm: 'fsetpm', jecxz: 'jcxz' };

function decodeBytes(bytes: number[], bits: 16 | 32 = 32) {
  return decode((index) => bytes[index], bits);
}

/** A register as a kind and the number that encodes it. */
function icedRegister(register: iced.Register) {
  const name = Register[register];
  const kinds = { CR: 'control', DR: 'debug', ST: 'x87', MM: 'mmx' };
  const kind = /^[C-GS]S$/.test(name) ? 'segment' : (kinds[name.slice(0, 2) as 'CR'] ?? 'register');
  const highByte = /^[A-D]H$/.test(name);
  const number = iced.RegisterExt.number(
    highByte ? iced.RegisterExt.fullRegister(register) : register,
  );
  return `${kind} ${number + (highByte ? 4 : 0)}`;
}

function icedOperand(found: iced.Instruction, index: number) {
  const kind = OpKind[found.opKind(index)];
  if (kind === 'Register') return icedRegister(found.opRegister(index));
  if (kind.startsWith('Immediate')) {
    return `immediate ${BigInt.asUintN(Number(kind.match(/(\d+)(_2nd)?$/)![1]), found.immediate(index))}`;
  }
  if (kind.startsWith('Near')) return `target ${found.nearBranchTarget}`;
  if (kind.startsWith('Far')) return `far ${found.farBranchSelector}:${found.farBranch32}`;
  if (kind.startsWith('MemoryES')) return 'destination-string';
  const segment = iced.RegisterExt.number(found.memorySegment);
  if (kind !== 'Memory') return `source-string ${segment}`;
  const number = (register: iced.Register) =>
    register ? iced.RegisterExt.number(register) : ABSENT;
  const scale = found.memoryIndex ? found.memoryIndexScale : 1;
  return `${segment}:[${number(found.memoryBase)}+${number(found.memoryIndex)}*${scale}+${found.memoryDisplacement}]`;
}

function ourOperands({ operands, address, segment, length, ...sizes }: Instruction) {
  const cut = (value: number, size: number) => (size === 2 ? value & 0xffff : value >>> 0);
  return operands.flatMap(({ kind, value }) => {
    if (kind === 'none') return [];
    if (kind === 'relative') return `target ${cut(length + value, sizes.operandSize)}`;
    if (kind === 'far') return `far ${sizes.selector}:${value}`;
    if (kind === 'destination-string') return kind;
    if (kind === 'source-string') return `${kind} ${segment}`;
    if (kind !== 'memory') return `${kind} ${value}`;
    const displacement = cut(address.displacement, sizes.addressSize);
    return `${segment}:[${address.base}+${address.index}*${1 << address.scale}+${displacement}]`;
  });
}

/** The two differ in which operands they leave unsaid, and in the order of XCHG's. */
function comparable(mnemonic: string, operands: string[]) {
  if (/^(xlat|nop)/.test(mnemonic)) return [];
  return operands.filter((operand) => operand !== 'x87 0').sort();
}

function disagreement(bytes: number[], bits: 16 | 32) {
  const decoder = new iced.Decoder(bits, Uint8Array.from(bytes), iced.DecoderOptions.NoPause);
  const found = decoder.decode();
  try {
    const ours = decodeBytes(bytes, bits);
    const theirName = Mnemonic[found.mnemonic].toLowerCase();
    const features = Array.from(found.cpuidFeatures(), (feature) => CpuidFeature[feature]);
    const known = !found.isInvalid && features.every((feature) => OUR_FEATURES.test(feature));
    // PADDQ is filed under MMX, but came with SSE2.
    if (!known || /^(ud[01]|reservednop|paddq)$/.test(theirName)) {
      // Later processors gave meanings to prefixes and to NOPs that a P6 ignores.
      const reused =
        ours.form &&
        ours.opcode > 0xff &&
        (ours.form.operation === 'nop' ||
          ours.repeat ||
          (ours.form.group === 'mmx' && bytes.includes(0x66)));
      return ours.form && !reused ? `we take it for ${ours.form.mnemonic}` : null;
    }
    if (!ours.form) return `we refuse ${theirName}`;
    if (ours.length !== found.length) return `length ${ours.length}, not ${found.length}`;

    const name = ALIASES.get(theirName) ?? OTHER_NAMES[theirName] ?? theirName;
    const names = [ours.form.mnemonic, ...ours.form.spellings];
    if (!names.includes(name)) return `${ours.form.mnemonic}, not ${name}`;
    const theirs = Array.from({ length: found.opCount }, (_, index) => icedOperand(found, index));
    const [a, b] = [ourOperands(ours), theirs].map((list) => comparable(name, list).join(', '));
    if (a !== b) return `${name} ${a}, not ${b}`;
    const size = ours.operands.find(({ kind }) => kind === 'memory')?.size;
    const theirSize = iced.MemorySizeExt.size(found.memorySize);
    return size && name !== 'nop' && size !== theirSize
      ? `${name} of ${size} bytes, not ${theirSize}`
      : null;
  } finally {
    found.free();
    decoder.free();
  }
}

test.each([16, 32] as const)('every opcode decodes as iced-x86 has it, in %i-bit code', (bits) => {
  const random = new Random(bits);
  const prefixes = [0x66, 0x67, 0x66, 0x67, 0xf0, 0xf2, 0xf3, ...SEGMENT_PREFIXES];
  const problems: string[] = [];
  for (let opcode = 0; opcode < 0x200; opcode++) {
    // An x87 opcode is told apart by all of its second byte; any other by mod and reg.
    const stride = (opcode & ~7) === 0xd8 ? 1 : 4;
    for (let second = 0; second < 0x100; second += stride) {
      const bytes = [
        ...Array.from({ length: random.pick([0, 0, 1, 2]) }, () => random.pick(prefixes)),
        ...(opcode > 0xff ? [0x0f] : []),
        opcode & 0xff,
        second + random.between(0, stride - 1),
        ...Array.from({ length: 14 }, () => random.between(0, 0xff)),
      ];
      const problem = disagreement(bytes, bits);
      if (problem) problems.push(`${Buffer.from(bytes).toString('hex', 0, 6)}: ${problem}`);
    }
  }
  expect(problems).toEqual([]);
});

test('an instruction may have 15 bytes, and the 16th is never fetched', () => {
  const padded = (length: number) => [...Array(length - 5).fill(0x3e), 0xb8, 1, 2, 3, 4];
  expect(decodeBytes(padded(15))).toMatchObject({ length: 15, form: { mnemonic: 'mov' } });

  const asked: number[] = [];
  const result = decode((index) => padded(16)[asked.push(index) - 1], 32);
  expect(result).toMatchObject({ form: null, problem: 'too-long' });
  expect(Math.max(...asked)).toBe(14);
  expect(decode(() => 0x66, 32)).toMatchObject({ problem: 'too-long' });
});

test.each([
  ['lock add eax, eax', [0xf0, 0x01, 0xc0], 'lock'],
  ['lock cmp [eax], eax', [0xf0, 0x39, 0x00], 'lock'],
  ['lock add eax, [eax]', [0xf0, 0x03, 0x00], 'lock'],
  ['mov cs, ax', [0x8e, 0xc8], 'register'],
  ['mov eax, cr1', [0x0f, 0x20, 0xc8], 'register'],
  ['lea eax, eax', [0x8d, 0xc0], 'opcode'],
])('%s is refused, with its reason', (_, bytes, problem) => {
  expect(decodeBytes(bytes)).toMatchObject({ form: null, problem });
});
