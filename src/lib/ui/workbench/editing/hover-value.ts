/** What a word of the source stands for, in the program and in the machine as it is now. */
import {
  findSymbol,
  spanAt,
  type Program,
  type ProgramSymbol,
  type SourceLine,
} from '../../../assembler/program';
import { REGISTERS_BY_NAME } from '../../../assembler/registers';
import type { Cpu } from '../../../cpu/cpu';
import { REGISTER_NAMES } from '../../../cpu/state/registers';
import type { Session } from '../../../debugger/session';
import { formatAddress } from '../../../x86/address';
import { binary, hex, hex8 } from '../../../x86/hex';
import { registersOf } from '../../panels/registers';

const MOST_BYTES_SHOWN = 16;
const HIGH_BYTE_REGISTERS = 4;
const NUMBER_FORMS: [pattern: RegExp, radix: number][] = [
  [/^0x([\da-f]+)$/, 16],
  [/^(\d[\da-f]*)h$/, 16],
  [/^0b([01]+)$/, 2],
  [/^([01]+)b$/, 2],
  [/^([0-7]+)[oq]$/, 8],
  [/^(\d+)d?$/, 10],
];

function describeNumber(value: number): string {
  const unsigned = value < 0 ? value >>> 0 : value;
  const bits = unsigned < 0x100 ? 8 : unsigned < 0x10000 ? 16 : 32;
  const grouped = binary(unsigned, bits).replace(/\B(?=(.{4})+$)/g, '_');
  return `${hex(unsigned, bits / 4)}h = ${value} = ${grouped}b`;
}

function numberOf(word: string): number | undefined {
  for (const [pattern, radix] of NUMBER_FORMS) {
    const digits = pattern.exec(word.replaceAll('_', ''))?.[1];
    const value = digits === undefined ? NaN : parseInt(digits, radix);
    if (Number.isSafeInteger(value)) return value;
  }
  return undefined;
}

function registerValue(cpu: Cpu, name: string): string[] | undefined {
  const { control, segments, system } = registersOf(cpu);
  const title = name.toUpperCase();
  const register = REGISTERS_BY_NAME.get(name);
  if (register?.class === 'general') {
    const { size, index } = register;
    const isHigh = size === 1 && index >= HIGH_BYTE_REGISTERS;
    const whole = cpu[REGISTER_NAMES[isHigh ? index - HIGH_BYTE_REGISTERS : index]];
    const value = (whole >>> (isHigh ? 8 : 0)) % 256 ** size;
    return [`${title} = ${hex(value, size * 2)}h = ${value}`];
  }
  const segment = segments.find((item) => item.name === name);
  if (segment) {
    const { base, limit, dpl, type } = segment.cache;
    const cache = base ? [`base ${base}, limit ${limit}, DPL ${dpl}`] : [];
    return [`${title} = ${segment.value}h`, ...cache, type];
  }
  const other = [...control, ...system].find((item) => item.name === name);
  return other && [`${title} = ${other.value}h`, ...(other.flags ? [other.flags] : [])];
}

/** A NASM local label belongs to the nearest ordinary label above it. */
function symbolAt(program: Program, word: string, at: SourceLine): ProgramSymbol | undefined {
  if (program.dialect !== 'nasm' || !word.startsWith('.')) return findSymbol(program, word);
  const owner = program.symbols
    .filter(({ file, line, kind }) => kind === 'label' && file === at.file && line <= at.line)
    .sort((a, b) => a.line - b.line)
    .findLast(({ name }) => !name.includes('.'));
  return findSymbol(program, (owner?.name ?? '') + word);
}

function inMemory(session: Session, offset: number): string[] {
  const [address] = session.sourceMap.addressesOf(offset);
  if (address === undefined) return [];
  const span = spanAt(session.debugInfo, offset);
  const length = span?.kind === 'data' ? span.offset + span.length - offset : 0;
  const bytes = Array.from({ length: Math.min(length, MOST_BYTES_SHOWN) }, (_, index) =>
    hex8(session.machine.memory.read(address + index, 1)),
  );
  const more = length > MOST_BYTES_SHOWN ? ' …' : '';
  return [
    `at physical ${formatAddress(address)}`,
    ...(length ? [`holds ${bytes.join(' ')}${more}`] : []),
  ];
}

/** Lines of text, or nothing if the word has no value. `session` must hold `program`, if given. */
export function valueOfWord(
  word: string,
  at: SourceLine,
  program: Program | undefined,
  session: Session | undefined,
): string[] | undefined {
  const symbol = program && symbolAt(program, word, at);
  if (symbol) {
    const { name, kind, value, offset, file, line } = symbol;
    const origin = file === at.file ? `line ${line}` : `${file}, line ${line}`;
    if (kind === 'constant') return [`${name} = ${describeNumber(value)}`, origin];
    const memory = session && offset !== undefined ? inMemory(session, offset) : [];
    return [`${name}: offset ${hex(value, 4)}h`, ...memory, origin];
  }
  const lowerCase = word.toLowerCase();
  const number = numberOf(lowerCase);
  if (number === undefined) return session && registerValue(session.machine.cpu, lowerCase);
  const mayHaveOtherRadix =
    !lowerCase.endsWith('h') &&
    Object.values(program?.files ?? {}).some((text) => /^[ \t]*\.?radix\s/im.test(text));
  return mayHaveOtherRadix ? undefined : [describeNumber(number)];
}
