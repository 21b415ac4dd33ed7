/** Gathers what the run and the source say against each line. */
import type { SourceLine, Span } from '../../assembler/program';
import { groupBy } from '../../base/lists';
import { DESCRIPTOR_SIZE } from '../../x86/descriptor';
import type { Work } from '../slice/replay';
import { type Seed, slice, type SliceEntry } from '../slice/slice';
import type { Inquiry, Symptom } from '../symptoms/symptom';
import type { Clues } from '../weights';
import { type ListedLine, type Listing, makesCode, neighbours } from './listing';
import { flagOddities, type RegisterOddity, registerOddities } from './register-use';

export interface Suspect {
  line: ListedLine;
  clues: Clues;
  /** How the slice reached the line, if it did. */
  link?: { symptom: Symptom; seed: Seed; distance: number; direct: boolean; via?: ListedLine };
  oddities: RegisterOddity[];
}

/** The lines of macros and structures that made a span. */
export type DefinitionLines = (span: Span) => SourceLine[];

/** At this distance a line counts as half as near. */
const HALF_DISTANCE = 2;
const RECENT_LINES = 10;
const PLACING_DIRECTIVE = /^(org|section|segment|bits|use16|use32|assume)$/;
const ENDS_FLOW = /^(jmp|i?ret|hlt)/;
const JUMP = /^(j|loop)/;

class SuspectList {
  readonly suspects = new Map<ListedLine, Suspect>();

  constructor(
    private readonly inquiry: Inquiry,
    private readonly listing: Listing,
    private readonly definitionLines: DefinitionLines,
  ) {}

  note(line: ListedLine | undefined, clues: Clues): Suspect | undefined {
    if (!line) return undefined;
    const included = this.listing.debugInfo.isUserCode(line) ? 0 : 1;
    const suspect = this.suspects.get(line) ?? { line, clues: { included }, oddities: [] };
    Object.assign(suspect.clues, clues);
    this.suspects.set(line, suspect);
    return suspect;
  }

  /** A line's mistake may lie in a constant that it names, in its macro, or in a directive above it. */
  link(
    line: ListedLine | undefined,
    link: NonNullable<Suspect['link']>,
    clues: Clues,
    span?: Span,
  ): void {
    const { listing } = this;
    const { distance, direct, via = line } = link;
    if (!line || (this.suspects.get(line)?.link?.distance ?? Infinity) <= distance) return;
    const near = HALF_DISTANCE / (HALF_DISTANCE + distance);
    const suspect = this.note(line, { inSlice: 1, near, direct: Number(direct), ...clues });
    if (suspect) suspect.link = link;
    const onward = (other: ListedLine | undefined, cost: number, more: Clues): void =>
      this.link(other, { ...link, via, distance: distance + cost }, more);
    if (line.tokens.at(-1)?.key === '\\') onward(line.next, 0, clues);
    const definitions = span ? this.definitionLines(span) : [];
    const size = line.spans.reduce((sum, { length }) => sum + length, 0);
    const oddEntry = Number(
      !makesCode(line) && size % DESCRIPTOR_SIZE > 0 && size < 2 * DESCRIPTOR_SIZE,
    );
    for (const source of definitions) onward(listing.at(source), 1, { inMacro: 1, oddEntry });
    for (const token of line.tokens) {
      for (const symbol of listing.symbolsOf(token)) {
        const definition = listing.at(symbol);
        const shared = Math.log(listing.usersOf(token.key).length || 1);
        if (symbol.offset === undefined) onward(definition, 1, { isConstant: 1, shared });
        else if (definition && !makesCode(definition) && via === line) onward(definition, 3, {});
      }
    }
    if (via !== line) return;
    const directives = neighbours(line, 'previous', line.line).filter(({ tokens }) =>
      tokens.some(({ key }) => PLACING_DIRECTIVE.test(key)),
    );
    for (const directive of directives.slice(0, 3)) onward(directive, 3, { isDirective: 1 });
  }

  addSlice(symptom: Symptom, entries: SliceEntry[]): void {
    for (const { source, span, distance, depth, role, unfilled, direct, seed } of entries) {
      const clues = {
        makesValue: Number(role === 'made' || role === 'adjusted'),
        unfilled: Number(!!unfilled),
        depth: Math.log1p(depth),
        moves: Number(role === 'copied' || role === 'placed'),
      };
      this.link(this.listing.at(source), { symptom, seed, distance, direct }, clues, span);
    }
  }

  /** Any line that ran may hold the mistake, since a line that does the wrong thing is often in no slice. */
  addRun(wentWrong: number, end: number): void {
    const { logbook, debugInfo } = this.inquiry;
    const steps = logbook.between(0, end + 1);
    const ran = [
      ...new Set(
        steps
          .toReversed()
          .flatMap(
            ({ source, step }) =>
              (step <= wentWrong && debugInfo.isUserCode(source) && this.listing.at(source)) || [],
          ),
      ),
    ];
    for (const [span, runs] of groupBy(steps, ({ span }) => span)) {
      if (!span) continue;
      const lines = [span, ...this.definitionLines(span)].filter((source) =>
        debugInfo.isUserCode(source),
      );
      for (const source of lines)
        this.note(this.listing.at(source), { ran: 1, ranOften: Number(runs.length > 1) });
    }
    ran
      .slice(0, RECENT_LINES)
      .forEach((line, age) => this.note(line, { recent: 1 / (1 + age), last: Number(age === 0) }));
    for (const oddity of registerOddities(debugInfo, steps)) {
      const line = this.listing.at(oddity.summary.source);
      if (!line || !debugInfo.isUserCode(line)) continue;
      const [inMacro] = oddity.summary.span
        ? this.definitionLines(oddity.summary.span).slice(-1)
        : [];
      const own = inMacro ? debugInfo.isUserCode(inMacro) && this.listing.at(inMacro) : line;
      if (own) this.note(own, { [oddity.kind]: 1, ran: 1 })?.oddities.push(oddity);
    }
    const { unusedTests, blindJumps } = flagOddities(
      steps.filter(({ source }) => debugInfo.isUserCode(source)),
    );
    for (const { source } of unusedTests) this.note(this.listing.at(source), { unusedTest: 1 });
    for (const { source } of blindJumps) this.note(this.listing.at(source), { blindJump: 1 });
    // The last instruction of a line, or the far jump that the next line spells out, may turn away.
    const turns = new Map(
      steps.map((summary, index) => [this.listing.at(summary.source), [summary, steps[index + 1]]]),
    );
    for (const line of ran) {
      const [own, next] = turns.get(line) ?? [];
      const isSpelledOut =
        next?.span?.kind === 'data' && next.instruction?.operands[0].kind === 'far';
      if (next && !ENDS_FLOW.test(own.mnemonic) && !isSpelledOut && this.runsOn(line))
        this.note(line, { runsOn: 1 });
    }
  }

  /** Whether the processor goes on from a line into data, past an ENDP, or into code that is called. */
  private runsOn(line: ListedLine): boolean {
    const { listing } = this;
    const after = neighbours(line, 'next', 4);
    const between = after.slice(
      0,
      after.findIndex(({ spans }) => spans.length > 0) + 1 || undefined,
    );
    const next = between.at(-1);
    if (!makesCode(line) || (next && makesCode(next) && !this.suspects.get(next)?.clues.ran))
      return false;
    const isEntered = ({ label }: ListedLine): boolean =>
      !!label && listing.usersOf(label.key).some(({ tokens }) => !JUMP.test(tokens[0].key));
    return (
      !next ||
      !makesCode(next) ||
      between.some((other) => other.tokens[0]?.key === 'endp' || isEntered(other))
    );
  }

  /** A line of the wrong size moves what follows it, and a line next to the slice may be meant to be in it. */
  addNeighbours(): void {
    const sizeOf = ({ spans }: ListedLine): number =>
      spans.reduce((size, span) => size + (span.kind === 'code' ? Infinity : span.length), 0);
    for (const { line, clues } of [...this.suspects.values()]) {
      if (!clues.near) continue;
      // A store that misses its place names the same table as those that hit theirs.
      const names = [
        line.label,
        ...(line.tokens.some(({ key }) => key === '[') ? line.tokens : []),
      ].filter((token) => token?.kind === 'word' && this.listing.symbolsOf(token).length > 0);
      for (const other of clues.direct
        ? names.flatMap((token) => this.listing.usersOf(token?.key.split('.')[0] ?? ''))
        : []) {
        const known = this.suspects.get(other)?.clues;
        if (known?.ran && !known.direct)
          this.note(other, { sharesName: Math.max(clues.near, known.sharesName ?? 0) });
      }
      for (const other of [...neighbours(line, 'previous', 2), ...neighbours(line, 'next', 1)]) {
        if (makesCode(other) && !this.suspects.has(other)) continue;
        this.note(other, {
          beside: Math.max(clues.near, this.suspects.get(other)?.clues.beside ?? 0),
        });
      }
    }
    for (const line of this.listing.lines) {
      const isEntry = (other?: ListedLine): boolean => !!other && sizeOf(other) === DESCRIPTOR_SIZE;
      const isOdd =
        sizeOf(line) % DESCRIPTOR_SIZE > 0 &&
        isEntry(line.next) &&
        line.tokens[0]?.key === line.next?.tokens[0]?.key;
      if (isOdd) this.note(line, { oddSize: 1 });
      if (
        !makesCode(line) &&
        !this.suspects.get(line)?.clues.ran &&
        line.tokens.length > 1 &&
        this.listing.debugInfo.isUserCode(line)
      )
        this.note(line, { isData: 1 });
    }
  }
}

export function* findSuspects(
  inquiry: Inquiry,
  symptoms: Symptom[],
  [wentWrong, end]: [number, number],
  listing: Listing,
  definitionLines: DefinitionLines,
): Work<Map<ListedLine, Suspect>> {
  const list = new SuspectList(inquiry, listing, definitionLines);
  const owners = new Map(
    symptoms.flatMap((symptom) => symptom.seeds.map((seed) => [seed, symptom])),
  );
  for (const entry of yield* slice(inquiry.tracer, [...owners.keys()])) {
    const symptom = owners.get(entry.seed);
    if (symptom) list.addSlice(symptom, [entry]);
  }
  yield;
  list.addRun(wentWrong, end);
  list.addNeighbours();
  return list.suspects;
}
