/** One-line changes to an assembly source, of the kinds that a student makes by mistake. */

export interface Mutant {
  /** Counted from 1. */
  line: number;
  /** The line and its replacement, without label and comment. A deleted line becomes "". */
  from: string;
  to: string;
  source: string;
}

/** Each word may be replaced by the next of its group, and the last by the first. */
const CYCLES = [
  'eax ebx ecx edx esi edi ebp',
  'ax bx cx dx',
  'si di',
  'al ah',
  'bl bh',
  'dl dh',
  'cs ds',
  'dr0 dr1 dr2 dr3',
  'dr6 dr7',
  'cr2 cr3',
  'add sub',
  'inc dec',
  'shl shr',
  'rol ror',
  'and or',
  'cld std',
  'sti cli',
  'lar lsl',
  'verw verr',
  'bts btr',
  'movzx movsx',
  'je jne',
  'jz jnz',
].map((group) => group.split(' '));

const REPLACEMENTS: Record<string, string> = {
  ...Object.fromEntries(
    CYCLES.flatMap((group) => group.map((word, i) => [word, group[(i + 1) % group.length]])),
  ),
  ja: 'jae jg jbe',
  jae: 'ja jge je jb',
  jb: 'jbe jl jae',
  jbe: 'jb jle ja',
  or: 'and xor mov',
  xor: 'or',
  adc: 'add',
  xchg: 'mov',
  test: 'cmp',
  dword: 'word byte',
  word: 'byte dword',
  byte: 'dword',
  dd: 'dw',
  dw: 'db',
  pushad: 'pusha',
  popad: 'popa',
  movsd: 'movsw movsb',
  iret: 'retf',
  iretd: 'retf',
  retf: 'ret',
  es: 'ds',
  ss: 'ds',
  fs: 'gs',
};

const TOKEN = /'[^']*'|"[^"]*"|[\w.$]+/g;
const PARTS = /^(\s*[\w.]+:(?=\s|$)|)((?:[^;'"]|'[^']*'|"[^"]*")*)/;
/** These lines make no bytes. */
const STRUCTURE = /^(\w+ (proc|endp|ends|segment)\b|assume |end |bits |%)/;

/** One more, one less, and for a mask also the value without its lowest and its highest bit. */
function nearNumbers(token: string): string[] {
  const value = /h$/i.test(token) ? parseInt(token, 16) : Number(token);
  if (Number.isNaN(value)) return [];
  const isMask = /^0[xb]|h$/i.test(token);
  const thinner = [value - ((value & -value) >>> 0), value - 2 ** (31 - Math.clz32(value))];
  const values = [value + 1, value - 1, ...(isMask && value > 0 ? thinner : [])];
  const spell = (each: number) =>
    /h$/i.test(token)
      ? `${each.toString(16).toUpperCase().replace(/^\D/, '0$&')}h`
      : `${isMask ? `0x${each.toString(16).toUpperCase()}` : each}`;
  return values.filter((each) => each >= 0).map(spell);
}

function alternatives(token: string, isFirst: boolean): string[] {
  if (/^\d/.test(token)) return nearNumbers(token);
  if (/^['"]/.test(token)) {
    return [token[0] + String.fromCharCode(token.charCodeAt(1) + 1) + token.slice(2)];
  }
  if (/^[A-Z][A-Z\d_]+$/.test(token)) return isFirst ? [] : [`(${token} + 1)`, `(${token} - 1)`];
  return Object.hasOwn(REPLACEMENTS, token) ? REPLACEMENTS[token].split(' ') : [];
}

function changesOf(code: string): string[] {
  const tokens = [...code.matchAll(TOKEN)].flatMap(({ 0: token, index }) =>
    alternatives(token, index === 0).map(
      (other) => code.slice(0, index) + other + code.slice(index + token.length),
    ),
  );
  // Registers inside brackets keep their size, so that the address stays valid.
  const narrower = code.replace(/\be([abcd]x|[sd]i|[sb]p)\b(?![^[]*\])/g, '$1');
  const narrowest = narrower.replace(/\b([abcd])x\b(?![^[]*\])/g, '$1l');
  const withoutLastOperand = code.replace(/, [^,]+$/, '');
  const withoutOverride = code.replace(/\b[c-gs]s:/, '');
  const withoutRepeat = code.replace(/^rep /, '');
  const all = [narrower, narrowest, withoutLastOperand, withoutOverride, withoutRepeat, ...tokens];
  return [...new Set(['', ...all])].filter((changed) => changed !== code);
}

/** The mutants of the lines with these numbers. Some of them will not assemble. */
export function mutantsOf(source: string, lineNumbers: number[]): Mutant[] {
  const lines = source.split('\n');
  return lineNumbers.flatMap((line) => {
    const [, label, code] = PARTS.exec(lines[line - 1])!;
    const from = code.trim().replace(/\s+/g, ' ');
    if (!from || STRUCTURE.test(from)) return [];
    return changesOf(from).map((to) => ({
      line,
      from,
      to,
      source: lines.with(line - 1, `${label} ${to}`).join('\n'),
    }));
  });
}
