/** Proposes small changes to a line: another number, register, name or word, or no line at all. */
import { withoutComment } from '../places';
import {
  codeOf,
  type ListedLine,
  makesCode,
  neighbours,
  numberValue,
  type SourceToken,
} from '../suspects/listing';
import { isLooseEnd, isOddRead } from '../suspects/register-use';
import type { Suspect } from '../suspects/suspects';
import { type Clues, scoreOf } from '../weights';
import { numbersFor, writeLike } from './numbers';
import { type Case, casedLike, familyOf, type Proposal } from './proposal';

interface Change {
  kind: Proposal['kind'];
  /** The code that takes the place of the characters from `start` up to `end`. */
  start: number;
  end: number;
  code: string;
  /** No line has such a number, so all such numbers are equally unusual. */
  isUnheardOf?: boolean;
  clues?: Clues;
}

const words = (groups: string): string[][] =>
  groups.split(',').map((group) => group.trim().split(' '));

const REGISTERS =
  words(`eax ebx ecx edx esi edi ebp esp, ax bx cx dx si di bp sp, al bl cl dl ah bh ch dh,
  ds es ss fs gs cs, cr0 cr2 cr3 cr4, dr0 dr1 dr6 dr7, eax ax al, ebx bx bl, ecx cx cl, edx dx dl, esi si, edi di, ebp bp, esp sp`);
/** Words that are easily written for one another. */
const LOOK_ALIKES =
  words(`ret retf iret iretd, iret iretw, jmp call, je jne, jz jnz, jc jnc, jb jbe ja jae, jl jle jg jge, add sub, add or,
  and or xor, shl shr, rol ror, inc dec, mov lea, mov movzx, db dw dd dq, resb resw resd, byte word dword, ltr lldt str,
  cld std, push pop, pusha pushad, popa popad, pushf pushfd, popf popfd, stosb stosw stosd, movsb movsw movsd, lodsb lodsw lodsd,
  use16 use32, + -, << >>, | &`);
const HEXADECIMAL = /\b(0x[\da-f]{1,2}|0?[\da-f]{1,2}h)\b/i;
const DOES_WORK = /^(l[gil]dt|ltr|lmsw|int|call|loop|out|invlpg|mov\s+cr)/i;
/** A far jump, a far call, the operand-size prefix and INT. */
const OPCODES = [0xean, 0x9an, 0x66n, 0xcdn];
const SWAPPED = '$3,$2$1';
const NAMES_TRIED = 10;
const LINES_AROUND = 3;

const over = ({ start, text }: SourceToken): { start: number; end: number } => ({
  start,
  end: start + text.length,
});

function othersIn(groups: string[][], { key }: SourceToken): string[] {
  return [...new Set(groups.filter((group) => group.includes(key)).flat())].filter(
    (other) => other !== key,
  );
}

function numberChanges(context: Case, line: ListedLine, token: SourceToken): Change[] {
  // A 0 says nothing about the notation that its line uses.
  const model = (token.text === '0' && HEXADECIMAL.exec(codeOf(line))?.[0]) || token.text;
  const constants = context.listing.debugInfo.symbols.filter(({ kind }) => kind === 'constant');
  const numbers = numbersFor(numberValue(token), context.wanted, context.numbers);
  // Nobody meant to multiply by 0 or 1.
  if (line.tokens[line.tokens.indexOf(token) - 1]?.key === '*')
    [0n, 1n].forEach((factor) => numbers.delete(factor));
  return [...numbers].map(([value, clues]) => {
    const constant = value > 0xffffn && constants.find((symbol) => symbol.value === Number(value));
    return {
      kind: 'number',
      ...over(token),
      code: constant ? constant.name : writeLike(model, value),
      isUnheardOf: !context.usage.numbers.has(value),
      clues,
    };
  });
}

function registerChanges(
  { suspects }: Case,
  { line, oddities }: Suspect,
  token: SourceToken,
): Change[] {
  const [above, below] = [
    neighbours(line, 'previous', LINES_AROUND),
    neighbours(line, 'next', LINES_AROUND),
  ];
  const names = (lines: ListedLine[], key: string): number =>
    Number(
      lines.some(({ tokens }) =>
        tokens.some(
          (other) =>
            other !== token && other.kind === 'register' && familyOf(other.key) === familyOf(key),
        ),
      ),
    );
  const hasOddity = (lines: ListedLine[], key: string, isRead: boolean): number =>
    Number(
      lines.some((other) =>
        [suspects.get(other)]
          .flatMap((suspect) => (suspect ? [...suspect.oddities, ...suspect.needs] : []))
          .some(
            (oddity) =>
              (isRead ? isOddRead(oddity) : oddity.kind === 'unused') &&
              familyOf(oddity.name) === familyOf(key),
          ),
      ),
    );
  const around = [...above, line, ...below];
  const adjacent = [...above.slice(0, 1), line, ...below.slice(0, 1)];
  const isMove = line.tokens.length === 4 && line.tokens[0].key === 'mov';
  const others = othersIn(REGISTERS, token).filter(
    (key) =>
      !isMove ||
      (line.tokens.every((other) => other.key !== key) &&
        (key !== 'cs' || token !== line.tokens[1])),
  );
  const own = oddities.filter(({ name }) => familyOf(name) === familyOf(token.key));
  const isAddress =
    line.text.lastIndexOf('[', token.start) > line.text.lastIndexOf(']', token.start);
  return others.map((key) => ({
    kind: 'register',
    ...over(token),
    code: casedLike(token.text, key),
    clues: {
      oddRegister: Number(own.some(isLooseEnd)),
      staleRegister: Number(own.length > 0 && !own.some(isLooseEnd)),
      registerNearby: names(around, key) - names(around, token.key),
      registerAdjacent: names(adjacent, key) - names(adjacent, token.key),
      joinsValue: Math.max(hasOddity(above, key, false), hasOddity(below, key, true)),
      stackPointer: isAddress
        ? 0
        : Number(familyOf(token.key) === 'sp') - Number(familyOf(key) === 'sp'),
      otherWidth: Number(familyOf(key) === familyOf(token.key)),
    },
  }));
}

function nameChanges(context: Case, line: ListedLine, token: SourceToken): Change[] {
  const { listing, wanted } = context;
  const [symbol] = listing.symbolsOf(token);
  if (!symbol) return [];
  // Of `table.base`, the table is changed.
  const { start } = token;
  const end =
    start +
    (token.key.startsWith(`${symbol.name.toLowerCase()}.`) ? symbol.name : token.text).length;
  const names = listing.debugInfo.symbols
    .filter(
      (other) =>
        other !== symbol &&
        other.kind === symbol.kind &&
        (other.file === symbol.file || other.file === line.file),
    )
    .map((other) => {
      const apart =
        other.file === symbol.file ? Math.log(1 + Math.abs(other.line - symbol.line)) : 4;
      const clues = context.symbolClues(other);
      return {
        other,
        rank: apart - scoreOf(clues),
        clues: { ...clues, apart },
      };
    })
    .sort((a, b) => a.rank - b.rank)
    .slice(0, NAMES_TRIED);
  const values = wanted.filter(({ actual }) => Math.abs(actual - symbol.value) <= 1);
  const numbers = listing.isConstant(symbol) ? [...new Set(values.map((pair) => pair.wanted))] : [];
  return [
    ...names.map(({ other, clues }): Change => ({
      kind: 'name',
      start,
      end,
      code: context.nameOf(other, line),
      clues,
    })),
    ...numbers.map((value): Change => ({
      kind: 'name',
      start,
      end,
      code: writeLike('0h', BigInt(value)),
      clues: { wanted: 1 },
    })),
  ];
}

/** Swapped operands, and brackets, OFFSET, a segment or a selector too many or too few. */
function operandChanges({ isTasm, wanted }: Case, { line, clues }: Suspect): Change[] {
  const { text, tokens } = line;
  const { start } = tokens[1] ?? { start: text.length };
  const end = withoutComment(text).length;
  const operands = text.slice(start, end);
  const rewrites: [RegExp, string][] = [
    [/^([^,]+),(\s*)([^,]+)$/, SWAPPED],
    [/\b[cdefgs]s:/i, ''],
    ...['cs', 'es'].map((segment): [RegExp, string] =>
      isTasm ? [/(?<![:\w])\[/, `${segment}:[`] : [/\[(?!\w+:)/, `[${segment}:`],
    ),
    [/\[([^\]]+)\]/, '$1'],
    [/(?<=,\s*)(?!e?[a-ds][xlhisp]\b)([a-z_.][^,[\]]*)$/i, isTasm ? 'offset $1' : '[$1]'],
    [/\boffset\s+/i, ''],
    [/\s*[-+|]\s*\w+(?=\]?$)/, ''],
    [/^[\w.]+$/, tokens[0]?.key === 'jmp' ? '8:$&' : '$&'],
    [/^\w+:/, 'dword $&'],
  ];
  const isValue =
    tokens.length > 1 &&
    tokens.at(-1)?.kind !== 'register' &&
    !/^(int|j|call|loop)/.test(tokens[0].key);
  if (isValue) rewrites.push([/(?<=\b[a-z_]\w*|\))$/i, ' - 1'], [/(?<=\w)(?<!\b0)$/, ' + 3']);
  // A calculation may give way to the one value that the symptom asks for.
  const value =
    wanted.length === 1 && clues.direct ? writeLike('0h', BigInt(wanted[0].wanted)) : '';
  if (value) rewrites.push([/(?<=,\s*\[?)[^,[\]]+(?=\]?$)/, value]);
  return rewrites.map(([pattern, replacement]) => ({
    kind: 'operands',
    start,
    end,
    code: operands.replace(pattern, replacement),
    clues: {
      wanted: Number(replacement === value && value !== ''),
      swaps: Number(replacement === SWAPPED),
    },
  }));
}

/** A call or an instruction may destroy a register that is needed later. */
function savingChanges({ line, link }: Suspect, bits: number): Change[] {
  const [first] = line.tokens;
  if (!link || !/^(call|cpuid|int|i?mul|i?div|rdtsc|rdmsr)$/.test(first.key)) return [];
  const indent = line.text.slice(0, first.start).replace(/\S/g, ' ');
  const end = withoutComment(line.text).length;
  return REGISTERS[bits === 32 ? 0 : 1].slice(0, -1).map((register) => {
    const [push, pop] = ['push', 'pop'].map((mnemonic) =>
      casedLike(first.text, `${mnemonic} ${register}`),
    );
    const code = [push, line.text.slice(first.start, end), pop].join(`\n${indent}`);
    return { kind: 'operands', start: first.start, end, code, clues: { savesRegister: 1 } };
  });
}

function tokenChanges(context: Case, suspect: Suspect, token: SourceToken): Change[] {
  if (token.kind === 'number') return numberChanges(context, suspect.line, token);
  if (token.kind === 'register') return registerChanges(context, suspect, token);
  const alike = othersIn(LOOK_ALIKES, token).map((key): Change => ({
    kind: 'word',
    ...over(token),
    code: casedLike(token.text, key),
    clues: { wanted: suspect.clues.oddEntry ?? 0 },
  }));
  // To store a table register instead of loading it would only skip the work, so this goes one way.
  if (/^s[gi]dt$/.test(token.key))
    alike.push({
      kind: 'word',
      ...over(token),
      code: casedLike(token.text, `l${token.key.slice(1)}`),
    });
  return [...alike, ...nameChanges(context, suspect.line, token)];
}

export function replacementsOf(context: Case, suspect: Suspect): Proposal[] {
  const { line, clues } = suspect;
  const { text, tokens, previous, next, spans } = line;
  if (tokens.length === 0) return [];
  const [{ start: codeStart }] = tokens;
  const removal: Change = { kind: 'removal', start: codeStart, end: text.length, code: '' };
  const changes = [
    ...tokens.flatMap((token) => tokenChanges(context, suspect, token)),
    ...operandChanges(context, suspect),
    ...(makesCode(line) ? savingChanges(suspect, spans[0].bits) : []),
    // To leave out the instruction that failed, or one of these, would only skip the work.
    ...(clues.last || clues.isConstant || DOES_WORK.test(codeOf(line)) ? [] : [removal]),
  ];
  const gainOf = context.usage.gains(previous, next, line);
  // Such a byte is an instruction that is spelled out, and hardly any other value is one too.
  const isOpcode =
    !!clues.ran &&
    !makesCode(line) &&
    tokens.length === 2 &&
    tokens[1].kind === 'number' &&
    OPCODES.includes(numberValue(tokens[1]));
  if (isOpcode) return [];
  const kinds = new Map(changes.map(({ kind }) => [kind, { [kind]: 1 }]));
  const codeEnd = codeStart + codeOf(line).length;
  return changes.flatMap(({ kind, start, end, code, isUnheardOf, clues: more = {} }) => {
    if (code === text.slice(start, end)) return [];
    const usage = gainOf(
      text.slice(codeStart, start) + (isUnheardOf ? '_' : code) + text.slice(end, codeEnd),
    );
    const changed = (text.slice(0, start) + code + text.slice(end)).trimEnd();
    return [{ line, text: changed, kind, clues: [clues, usage, more, kinds.get(kind) ?? {}] }];
  });
}
