/** Proposes lines that may be missing between two others. */
import { codeOf, type ListedLine, neighbours, tokenize } from '../suspects/listing';
import { isOddRead, type RegisterOddity } from '../suspects/register-use';
import type { Clues } from '../weights';
import { type Case, casedLike, familyOf, type Proposal } from './proposal';
import { type Template, TemplateFiller } from './templates';

const list = (texts: string): string[] => texts.split(/\s*\|\s*/);

const ENDINGS = list('ret | retf | iret | iretd | hlt | jmp _ | jmp $ | jmp 8:_ | int 21h');
const BRANCHES = list('je _ | jne _ | jb _ | jbe _ | ja _ | jae _');
const TESTS = ['al', 'ax', 'eax', 'ebx', 'ecx'].map((name) => `test ${name}, ${name}`);
const FIELDS = list('db 0 | dw 0 | dd 0 | dq 0');
/** The access bytes of code and data in rings 0 and 3, in hexadecimal. */
const ACCESS_BYTES = ['9A', '92', 'FA', 'F2'];
const STOPS = /^(hlt|jmp|i?ret)/i;
const LOADS = /^(mov|xor|pop|lea|in) /i;

const partnerOf = (code: string): string =>
  code.replace(/^(push)|^pop/i, (_, push) => (push ? 'pop' : 'push'));

/** The ways to use a value that nothing uses. */
function usesOf({ name }: RegisterOddity): string[] {
  if (/[lh]$/.test(name)) return list(`out _, al | out dx, al | mov [_], ${name} | mov cr0, eax`);
  const [word, whole] = [name.slice(-2), `e${name.slice(-2)}`];
  return [
    ...['cr0', 'cr3', 'cr4', 'esp'].map((target) => `mov ${target}, ${whole}`),
    ...['ds', 'es', 'ss', 'fs', 'gs'].map((target) => `mov ${target}, ${word}`),
    ...list(`ltr ${word} | lldt ${word} | add eax, ${whole} | add ebx, ${whole} | div ${name}`),
    ...list(`push ${name} | mov [_], ${name} | mov [_+2], ${name} | stosd | call _`),
  ];
}

/** The ways to prepare a register that nothing prepared. */
function sourcesOf({ name }: RegisterOddity): string[] {
  const special = name.startsWith('e') ? ['cr0', 'cr2', 'eax', 'esp'] : ['cs', 'ds', 'ss', 'sp'];
  const moves = ['_', '[_]', ...special].map((source) => `mov ${name}, ${source}`);
  return [...moves, `xor ${name}, ${name}`, `pop ${name}`];
}

/** The text of a line with new code below it, or above it but after its label. */
function inserted(code: string, line: ListedLine, isBelow: boolean): string {
  const model = line.tokens.length > 0 ? line : (line.next ?? line);
  const { start = 0, text: mnemonic } = model.tokens.at(0) ?? {};
  const indent = model.text.slice(0, start).replace(/\S/g, ' ');
  const keywords =
    /^[a-z\d]+\b|\b(e?[a-d][xlh]|e?[sd]i|e?[sb]p|[c-gs]s|cr\d|[df]?word|byte|ptr|offset)\b/gm;
  const lines = code
    .replace(keywords, (word) => casedLike(mnemonic, word))
    .replaceAll('\n', `\n${indent}`);
  if (isBelow) return `${line.text}\n${indent}${lines}`;
  return `${line.text.slice(0, start)}${lines}\n${indent}${line.text.slice(start)}`;
}

export class Insertions {
  /** The lines that the symptoms ask for, by the line above which they may belong. */
  private readonly asked = new Map<ListedLine | undefined, Template[]>();
  private readonly filler: TemplateFiller;
  /** Calls of the macros that take no argument, or one. */
  private readonly macros: string[];
  /** The only ORG that may be missing. */
  private readonly origin: string | undefined;

  constructor(private readonly context: Case) {
    const { symptoms, listing, suspects, inquiry } = context;
    if (!listing.lines.some(({ tokens }) => tokens.some(({ key }) => key === 'org')))
      this.origin = inquiry.isDos ? 'org 100h' : 'org 7C00h';
    this.filler = new TemplateFiller(context);
    for (const { texts, from, to, beside } of symptoms.flatMap(({ missing = [] }) => missing)) {
      const line = listing.at(beside);
      if (line) for (const below of [line, line.next]) this.askAbove(below, texts, true);
      else this.ask(texts, from, to);
    }
    for (const { line, link } of suspects.values()) {
      const range = link?.seed.cause === 'unbalanced-stack' && link.symptom.missing?.at(-1);
      const partner = partnerOf(codeOf(line));
      if (range && partner !== codeOf(line))
        this.ask([partner], range.from, range.to, this.placeOfPartner(line, range.from, range.to));
    }
    this.macros = listing.lines.flatMap(({ tokens: [first, name, count], label }) => {
      if (first?.key === 'macro' && label && !name) return [label.text];
      if (first?.key !== '%macro' || !/^[01]$/.test(count?.key)) return [];
      return [count.key === '0' ? name.text : `${name.text} _`];
    });
  }

  /** A missing pop belongs before the line that took its slot, and a missing push after the line whose slot was taken. */
  private placeOfPartner(line: ListedLine, from: number, to: number): ListedLine | undefined {
    const { inquiry, listing } = this.context;
    const steps = inquiry.logbook.between(from, to + 1);
    const own = steps.find(({ source }) => listing.at(source) === line);
    if (!own) return undefined;
    const sharing = steps.filter(({ slot }) => slot === own.slot);
    const index = sharing.indexOf(own);
    if (own.mnemonic.startsWith('push')) return listing.at(sharing.at(index + 1)?.source);
    return listing.at(steps[steps.indexOf(sharing[index - 1]) + 1].source);
  }

  /** A line most often stands at the end of its range of steps, unless `place` says otherwise. */
  private ask(texts: string[], from: number, to: number, place?: ListedLine): void {
    const { inquiry, listing } = this.context;
    const steps = inquiry.logbook
      .between(from, to + 1)
      .filter(({ source }) => listing.debugInfo.isUserCode(source));
    const lines = [...new Set(steps.map(({ source }) => listing.at(source)))];
    // What sets something up stands in front of the label of a loop, and not inside it.
    const last = lines.at(-1);
    const isLoop =
      steps.filter(({ source }) => listing.at(source) === last).length > 1 ||
      last?.tokens[0]?.key === 'hlt';
    const usual = place ?? (isLoop && last?.previous?.tokens.length === 0 ? last.previous : last);
    for (const line of new Set([...lines, lines[0]?.next, usual]))
      this.askAbove(line, texts, line === usual);
  }

  private askAbove(line: ListedLine | undefined, texts: string[], isUsual: boolean): void {
    const templates = texts.map((text): Template => [
      text,
      { asked: 1, askedHere: Number(isUsual) },
    ]);
    this.asked.set(line, [...(this.asked.get(line) ?? []), ...templates]);
  }

  /** The proposals for the gap below a line. */
  after(above: ListedLine): Proposal[] {
    const { suspects, usage, listing, symptoms } = this.context;
    const below = above.next;
    const [own = {}, b = {}] = [above, below].map((line) => line && suspects.get(line)?.clues);
    // A procedure may end after a label that its own jumps lead to.
    const endsHere = above.tokens.length === 0 && below?.label && above.previous;
    const a: Clues = endsHere ? { ...own, runsOn: suspects.get(endsHere)?.clues.runsOn } : own;
    const home = listing.at(symptoms.find(({ belongsAt }) => belongsAt)?.belongsAt);
    const place = (a.unused || a.stillHeld) && home !== below ? undefined : home;
    const isSuspect = [a, b].some(({ ran, inSlice, oddEntry }) => ran || inSlice || oddEntry);
    const { gap } = suspects.get(above) ?? {};
    if (place ? place !== below : !isSuspect) return [];
    const clues: Clues = {
      included: listing.debugInfo.isUserCode(above) ? 0 : 1,
      gapNear: Math.max(a.near ?? 0, b.near ?? 0),
      ...gap?.clues,
      afterUnused: a.unused,
      afterHeld: a.stillHeld,
      beforeOverwrite: b.overwrites,
      beforeNeed: b.needsValue,
      afterRunsOn: a.runsOn,
      afterUnusedTest: a.unusedTest,
      beforeBlindJump: b.blindJump,
      betweenLabels: Number(above.tokens.length === 0 && (!!below?.label || !below)),
      inOddEntry: Math.max(a.oddEntry ?? 0, b.oddEntry ?? 0),
    };
    // Either neighbour can carry the new line. After a label it does something else than before it.
    const hasColon =
      below?.label && below.tokens.length > 0 && below.text.includes(`${below.label.text}:`);
    const aroundLabel = hasColon ? [[above], [below]] : [[above]];
    const pairs = place ? [[place]] : below?.label ? aroundLabel : [[above, below]];
    const gainOf = usage.gains(above, below);
    const texts = new Map<string, Clues[]>();
    for (const [template, more] of this.templates(above, below, a, b))
      for (const [text, filled] of this.filler.fill(template))
        if (!texts.has(text)) texts.set(text, [more, filled]);
    const proposals: Proposal[] = [
      {
        line: above,
        other: below && { line: below },
        kind: 'unknown',
        clues: [clues, { unknownInsertion: 1 }],
      },
    ];
    for (const [text, more] of texts) {
      const own = { insertion: 1, twoLines: Number(text.includes('\n')) };
      const all = [clues, ...more, gainOf(text), own];
      for (const lines of pairs) {
        const [first, other] = lines.map(
          (line) => line && { line, text: inserted(text, line, line === above) },
        );
        // On the line that failed, a stop would count as that line, and only hide the fault.
        if (!first || (first.line === below && b.last && STOPS.test(text))) continue;
        const { line, text: edited } = first;
        proposals.push({ line, text: edited, other, kind: 'insertion', clues: all });
      }
    }
    return proposals;
  }

  private templates(
    above: ListedLine,
    below: ListedLine | undefined,
    a: Clues,
    b: Clues,
  ): Template[] {
    const { suspects, usage } = this.context;
    const before = [above, ...neighbours(above, 'previous', 1)];
    const after = neighbours(above, 'next', 2);
    const oddities = (lines: ListedLine[]): RegisterOddity[] =>
      lines.flatMap((line) => suspects.get(line)?.oddities ?? []);
    const unused = oddities(before).filter(({ kind }) => kind === 'unused');
    const needs = after.flatMap((line) => suspects.get(line)?.needs ?? []);
    const unprepared = [...oddities(after).filter(isOddRead), ...needs];
    const copies = [...before, ...after].map(codeOf).filter(Boolean);
    const endings = a.unusedTest ? BRANCHES : a.runsOn ? [...ENDINGS, ...this.macros] : [];
    const otherEntries = (code: string): string[] =>
      ACCESS_BYTES.map((access) => code.replace(/[9F][A2]/i, access));
    const texts = new Set([
      ...usage.between(above, below),
      ...copies.flatMap((code) => [code, ...this.filler.analogies(code)]),
      ...unused.flatMap(usesOf),
      ...unprepared.flatMap((oddity) => [...sourcesOf(oddity), ...usage.loadsOf(oddity.name)]),
      ...endings,
      ...(b.blindJump ? TESTS : []),
      ...(b.recent ? [...this.macros, 'call ~'] : []),
      ...((a.ran || b.ran) && !a.oddEntry ? [] : [...FIELDS, ...copies.flatMap(otherEntries)]),
    ]);
    // A push beside its own pop would do nothing.
    const idle = [above, below].map((line) => line && partnerOf(codeOf(line)));
    const asked = (this.asked.get(below) ?? []).filter(([text]) => !idle.includes(text));
    // The value for an asked line may be waiting in another register than AX.
    const loaded = [above, below].flatMap(
      (line) => /^mov\s+[d-gs]s,\s*(e?[b-d]x)$/i.exec(line ? codeOf(line) : '')?.[1] ?? [],
    );
    const adapted = [...unused.map(({ name }) => name), ...loaded].flatMap((name) =>
      asked.map(([text, clues]): Template => [text.replace(/ax$/, name.slice(-2)), clues]),
    );
    const steps = (suspects.get(above)?.gap.texts ?? []).map((text): Template => [
      text,
      { asked: 1 },
    ]);
    const all = [...asked, ...adapted, ...steps, ...[...texts].map((text): Template => [text, {}])];
    const fits = ([text]: Template): boolean => !/^org /i.test(text) || text === this.origin;
    return all.filter(fits).map(([text, clues]) => {
      const [, ...operands] = tokenize(text).map(({ key }) => familyOf(key));
      const [target] = LOADS.test(text) ? operands.splice(0, 1) : [];
      const usesValue = Number(unused.some(({ name }) => operands.includes(familyOf(name))));
      const preparesValue = Number(unprepared.some(({ name }) => target === familyOf(name)));
      return [text, { usesValue, preparesValue, ends: Number(endings.includes(text)), ...clues }];
    });
  }
}
