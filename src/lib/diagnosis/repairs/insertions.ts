/** Proposes lines that may be missing between two others. */
import type { ProgramSymbol } from '../../assembler/program';
import {
  codeOf,
  type ListedLine,
  makesCode,
  neighbours,
  placeKey,
  tokenize,
} from '../suspects/listing';
import type { RegisterOddity } from '../suspects/register-use';
import type { Clues } from '../weights';
import { writeLike } from './numbers';
import { type Case, casedLike, familyOf, type Proposal } from './proposal';

type Insertion = [text: string, clues: Clues];

const ENDINGS = ['ret', 'retf', 'iret', 'iretd', 'hlt', 'jmp _', 'jmp $', 'jmp 8:_', 'int 21h'];
const BRANCHES = ['je _', 'jne _', 'jb _', 'jbe _', 'ja _', 'jae _'];
const FIELDS = ['db 0', 'dw 0', 'dd 0', 'dq 0'];
/** The access bytes of code and data in rings 0 and 3, in hexadecimal. */
const ACCESS_BYTES = ['9A', '92', 'FA', 'F2'];
const PARTNERS: Record<string, string | undefined> = { push: 'pop', pop: 'push' };
const NAMES_TRIED = 6;
const LINES_AROUND = 2;

/** The ways to use a value that nothing uses. */
function usesOf({ name }: RegisterOddity): string[] {
  if (/[lh]$/.test(name))
    return ['out _, al', 'out dx, al', `mov [_], ${name}`, 'stosb', 'mov cr0, eax'];
  const [word, whole] = [name.slice(-2), `e${name.slice(-2)}`];
  return [
    ...['cr0', 'cr3', 'cr4', 'esp'].map((target) => `mov ${target}, ${whole}`),
    ...['ds', 'es', 'ss', 'fs', 'gs'].map((target) => `mov ${target}, ${word}`),
    ...[
      `ltr ${word}`,
      `lldt ${word}`,
      `add eax, ${whole}`,
      `add ebx, ${whole}`,
      `div ${name}`,
      'stosd',
      'call _',
    ],
    ...[`push ${name}`, `mov [_], ${name}`, `mov [_+2], ${name}`],
  ];
}

/** The ways to prepare a register that nothing prepared. */
function sourcesOf({ name }: RegisterOddity): string[] {
  const special = name.startsWith('e') ? ['cr0', 'cr2', 'eax', 'esp'] : ['cs', 'ds', 'ss', 'sp'];
  return [
    `mov ${name}, _`,
    `xor ${name}, ${name}`,
    `mov ${name}, [_]`,
    `pop ${name}`,
    ...special.map((source) => `mov ${name}, ${source}`),
  ];
}

export class Insertions {
  /** By line: the texts that the symptoms ask for next to it. */
  private readonly asked = new Map<string, Insertion[]>();
  private readonly fillings = new Map<string, Insertion[]>();
  private readonly symbols: ProgramSymbol[];
  private readonly macros: string[];

  constructor(private readonly context: Case) {
    const { inquiry, symptoms, listing } = context;
    const { logbook, debugInfo } = inquiry;
    const ask = (texts: string[], from: number, to: number): void => {
      const lines = new Set(
        logbook
          .between(from, to + 1)
          .flatMap(({ source }) =>
            source && debugInfo.isUserCode(source) ? [placeKey(source)] : [],
          ),
      );
      [...lines].forEach((key, index) => {
        const clues = {
          asked: 1,
          askedPlaces: Math.log(lines.size),
          askedEnd: Number(index === lines.size - 1),
          askedStart: Number(index === 1),
        };
        this.asked.set(key, [
          ...(this.asked.get(key) ?? []),
          ...texts.map((text): Insertion => [text, clues]),
        ]);
      });
    };
    for (const { texts, from, to } of symptoms.flatMap(({ missing = [] }) => missing))
      ask(texts, from, to);
    for (const { line, link } of context.suspects.values()) {
      const [, verb = '', rest] = /^(push|pop)(.*)/i.exec(codeOf(line)) ?? [];
      const range = link?.seed.cause === 'unbalanced-stack' && link.symptom.missing?.at(-1);
      if (range && PARTNERS[verb.toLowerCase()])
        ask([PARTNERS[verb.toLowerCase()] + rest], range.from, range.to);
    }
    const merit = (symbol: ProgramSymbol): number =>
      Object.values(context.symbolClues(symbol)).reduce((sum, clue) => sum + clue);
    this.symbols = debugInfo.symbols
      .filter((symbol) => debugInfo.isUserCode(symbol) || symbol.kind === 'constant')
      .sort((a, b) => merit(b) - merit(a));
    this.macros = listing.lines.flatMap(({ tokens: [first, name, count], label }) => {
      if (first?.key === 'macro' && label && !name) return [label.text];
      return first?.key === '%macro' && /^[01]$/.test(count?.key ?? '')
        ? [count.key === '0' ? name.text : `${name.text} _`]
        : [];
    });
  }

  /** The proposals for the gap below a line. */
  after(above: ListedLine): Proposal[] {
    const { suspects, usage, listing } = this.context;
    const below = above.next;
    const [a = {}, b = {}] = [above, below].map((line) => line && suspects.get(line)?.clues);
    const isCode = !!(a.ran || b.ran);
    const place = listing.at(this.context.symptoms.find(({ belongsAt }) => belongsAt)?.belongsAt);
    if (place ? place !== below : !isCode && !a.inSlice && !b.inSlice) return [];
    const clues: Clues = {
      included: listing.debugInfo.isUserCode(above) ? 0 : 1,
      gapInData: Number(!isCode),
      gapNear: Math.max(a.near ?? 0, b.near ?? 0),
      gapInSlice: (a.inSlice ?? 0) * (b.inSlice ?? 0),
      gapRecent: Math.max(a.recent ?? 0, b.recent ?? 0),
      beforeLast: b.last,
      afterUnused: a.unused,
      beforeUnset: b.unset,
      beforeReused: b.reused,
      afterRunsOn: a.runsOn,
      afterUnusedTest: a.unusedTest,
      beforeBlindJump: b.blindJump,
      gapInOddEntry: a.oddEntry ?? b.oddEntry,
      betweenLabels: Number(!above.tokens.length && !!above.label && (!!below?.label || !below)),
      gapAsked: Math.max(
        ...[above, below]
          .flatMap((line) => (line && this.asked.get(placeKey(line))) ?? [])
          .map(([, more]) => Math.exp(-(more.askedPlaces ?? 0))),
        0,
      ),
      gapCommon: Number(usage.isUsualPair(above, below)),
      gapUnfilled: Math.max(a.unfilled ?? 0, b.unfilled ?? 0),
    };
    // The line below is named, unless a jump to its label would then pass the new line.
    const named = place ?? (below && !below.label && !a.unused && !a.runsOn ? below : above);
    const places =
      !place &&
      below?.label &&
      below.tokens.length > 0 &&
      b.ran &&
      below.text[below.label.start + below.label.text.length] === ':'
        ? [above, below]
        : [named];
    const gainOf = usage.gains(above, below);
    const best = new Map<string, Clues[]>();
    for (const [template, more] of this.templates(above, below, isCode))
      for (const [text, filled] of this.filled(template))
        if (!best.has(text)) best.set(text, [more, filled]);
    return [
      { line: named, kind: 'unknown', clues: [clues, { unknownInsertion: 1 }] },
      ...[...best].flatMap(([text, more]) => {
        const all = [
          clues,
          ...more,
          gainOf(text),
          { insertion: 1, twoLines: Number(text.includes('\n')) },
        ];
        return places.map((line): Proposal => ({
          line,
          kind: 'insertion',
          text: inserted(text, line, line === above),
          clues: all,
        }));
      }),
    ];
  }

  private templates(
    above: ListedLine,
    below: ListedLine | undefined,
    isCode: boolean,
  ): Insertion[] {
    const { suspects, usage } = this.context;
    const [before, after] = [
      [above, ...neighbours(above, 'previous', LINES_AROUND - 1)],
      neighbours(above, 'next', LINES_AROUND),
    ];
    const oddities = (lines: ListedLine[]): RegisterOddity[] =>
      lines.flatMap((line) => suspects.get(line)?.oddities ?? []);
    const unused = oddities(before).filter(({ kind }) => kind === 'unused');
    const unprepared = oddities(after).filter(({ kind }) => kind !== 'unused');
    const [a = {}, b = {}] = [above, below].map((line) => line && suspects.get(line)?.clues);
    const copies = [...before, ...after].filter(({ spans }) => spans.length > 0).map(codeOf);
    // A line that is missing often looks like its neighbour, with another name in it.
    const analogies = copies.flatMap((code) =>
      tokenize(code)
        .slice(1)
        .filter((token) => this.context.listing.symbolsOf(token).length > 0)
        .slice(0, 2)
        .map(
          ({ start, text }) =>
            `${code.slice(0, start)}~${code.slice(start + text.replace(/(?<=.)\..*/, '').length)}`,
        ),
    );
    const texts = [
      ...usage.between(above, below),
      ...copies,
      ...analogies,
      ...unused.flatMap(usesOf),
      ...unprepared.flatMap((oddity) => [...sourcesOf(oddity), ...usage.loadsOf(oddity.name)]),
      ...(a.unusedTest ? BRANCHES : []),
      ...(b.blindJump ? ['test al, al'] : []),
      ...(isCode ? [] : FIELDS),
      ...(isCode
        ? []
        : copies.flatMap((code) =>
            ACCESS_BYTES.map((access) =>
              code.replace(new RegExp(ACCESS_BYTES.join('|'), 'i'), access),
            ),
          )),
      ...(a.runsOn ? ENDINGS : []),
      ...(isCode && (a.runsOn || b.recent) ? [...this.macros, 'call ~'] : []),
    ];
    const fits = (text: string): Clues => {
      const [, first, ...rest] = tokenize(text).map(({ key }) => familyOf(key));
      return {
        usesValue: Number(
          unused.some(({ name }) =>
            [first, ...rest].slice(/^(mov|xor|pop)/i.test(text) ? 1 : 0).includes(familyOf(name)),
          ),
        ),
        preparesValue: Number(
          /^(mov|xor|pop|lea|in) /i.test(text) &&
            unprepared.some(({ name }) => first === familyOf(name)),
        ),
        ends: Number(
          a.unusedTest
            ? BRANCHES.includes(text)
            : !!a.runsOn && (ENDINGS.includes(text) || this.macros.includes(text)),
        ),
        copiesNeighbour: Number(copies.includes(text)),
        analogy: Number(analogies.includes(text)),
      };
    };
    const asked = [below, above].flatMap((line) => (line && this.asked.get(placeKey(line))) ?? []);
    // The line after the last one of a range is no better a place than any other.
    const placed = asked.map(([text, clues], index): Insertion => [
      text,
      index < ((below && this.asked.get(placeKey(below))?.length) || 0)
        ? clues
        : { ...clues, askedEnd: 0, askedStart: 0 },
    ]);
    return [...placed, ...[...new Set(texts)].map((text): Insertion => [text, {}])].map(
      ([text, clues]) => [text, { ...fits(text), ...clues }],
    );
  }

  private filled(template: string): Insertion[] {
    const insertions = this.fillings.get(template) ?? this.fill(template);
    this.fillings.set(template, insertions);
    return insertions;
  }

  /** Puts names and numbers in place of `_`, and names that the program lacks a use for in place of `~`. */
  private fill(template: string): Insertion[] {
    const { context } = this;
    const hole = /(?<![\w.])[_~](?![\w])/.exec(template);
    if (!hole) return [[template, {}]];
    const [before, after] = [template.slice(0, hole.index), template.slice(hole.index + 1)];
    const isCodeLabel = (symbol: ProgramSymbol): boolean => {
      const definition = context.listing.at(symbol);
      return (
        !!definition &&
        [definition, ...neighbours(definition, 'next', 2)]
          .filter(({ spans }) => spans.length > 0)
          .slice(0, 1)
          .some(makesCode)
      );
    };
    const jumps = /^(j|call|loop)/.test(before);
    const inMemory = before.endsWith('[');
    const symbols = this.symbols
      .filter((symbol) => (jumps ? isCodeLabel(symbol) : !inMemory || !isCodeLabel(symbol)))
      .map((symbol) => ({
        symbol,
        clues: { ...context.symbolClues(symbol), blindName: 1 } as Clues,
      }))
      .filter(
        ({ clues }) =>
          hole[0] === '_' || clues.unusedName || clues.unfilledName || clues.wantedName,
      )
      .slice(0, NAMES_TRIED);
    const size = /^l[gi]dt/.test(before)
      ? 'fword'
      : after.includes(', e')
        ? 'dword'
        : after.endsWith('l')
          ? 'byte'
          : 'word';
    const start =
      context.isTasm && inMemory && !/(byte|word|ptr) \[$/i.test(before)
        ? before.replace(/\[$/, `${size} ptr [`)
        : before;
    const named = symbols.map(({ symbol, clues }): Insertion => {
      const needsOffset =
        context.isTasm && hole[0] === '_' && symbol.kind === 'label' && !jumps && !inMemory;
      return [`${start}${needsOffset ? 'offset ' : ''}${symbol.name}${after}`, clues];
    });
    const values =
      jumps || hole[0] === '~'
        ? []
        : [...new Set(context.wanted.map(({ wanted }) => wanted))].filter((value) => value > 0);
    const numbered = values
      .slice(0, NAMES_TRIED)
      .map((value): Insertion => [
        before + writeLike('0h', BigInt(value)) + after,
        { blindName: 1, wantedName: 1 },
      ]);
    return [...named, ...numbered].filter(([text]) => !/(?<![\w.])_(?!\w)/.test(text));
  }
}

/** The text of a line with new code below it, or above it but after its label. */
function inserted(code: string, line: ListedLine, isBelow: boolean): string {
  const model = line.tokens.length > 0 ? line : (line.next ?? line);
  const start = model.tokens[0]?.start ?? 0;
  const indent = model.text.slice(0, start).replace(/\S/g, ' ');
  const cased = code.replace(
    /^\w+|\b(e?[a-d][xlh]|e?[sd]i|e?[sb]p|[c-gs]s|cr\d|ptr|offset)\b/gm,
    (word) => (/^[a-z\d]+$/.test(word) ? casedLike(model.tokens[0]?.text, word) : word),
  );
  const lines = cased.replaceAll('\n', `\n${indent}`);
  if (isBelow) return `${line.text}\n${indent}${lines}`;
  return `${line.text.slice(0, start)}${lines}\n${indent}${line.text.slice(start)}`;
}
