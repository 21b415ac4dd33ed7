/** Gathers what the run and the source say against each line. */
import type { SourceLine, Span } from '../../assembler/program';
import { DESCRIPTOR_SIZE } from '../../x86/descriptor';
import { jumpTarget, type Logbook, type StepSummary } from '../slice/logbook';
import type { Work } from '../slice/replay';
import { type Seed, slice } from '../slice/slice';
import type { Examination } from '../symptoms/find-symptoms';
import type { Symptom } from '../symptoms/symptom';
import { oddEntries } from '../symptoms/tables';
import type { Clues } from '../weights';
import { type ListedLine, type Listing, makesCode, neighbours } from './listing';
import {
  fixedPointers,
  flagOddity,
  isOddRead,
  type RegisterOddity,
  registerOddities,
} from './register-use';

/** How the slice reached a line. `via` is the line that led to it, if it is a constant or the like. */
type Link = { symptom: Symptom; seed: Seed; distance: number; direct: boolean; via?: ListedLine };

export interface Suspect {
  line: ListedLine;
  clues: Clues;
  link?: Link;
  oddities: RegisterOddity[];
  /** The registers that this line, or the loop that it starts, may lack a value for. */
  needs: RegisterOddity[];
  /** What speaks for a missing line just below it, and the lines that would help there. */
  gap: { clues: Clues; texts: string[] };
}

/** At this distance a line counts as half as near. */
const HALF_DISTANCE = 2;
const RECENT_LINES = 10;
const PLACING_DIRECTIVE = /^(org|section|segment|bits|use16|use32|assume)$/;

const nearness = (distance: number): number => HALF_DISTANCE / (HALF_DISTANCE + distance);

export class Suspects extends Map<ListedLine, Suspect> {
  private readonly directives: ListedLine[];

  /** `definitionLines` gives the lines of the macros and structures that made a span. */
  constructor(
    private readonly listing: Listing,
    private readonly definitionLines: (span: Span) => SourceLine[],
  ) {
    super();
    this.directives = listing.lines.filter(({ tokens }) =>
      tokens.some(({ key }) => PLACING_DIRECTIVE.test(key)),
    );
  }

  *gather({ inquiry, symptoms, wentWrong, end }: Examination): Work<void> {
    const owners = new Map(
      symptoms.flatMap((symptom) => symptom.seeds.map((seed) => [seed, symptom])),
    );
    const entries = yield* slice(inquiry.tracer, [...owners.keys()]);
    for (const { source, span, role, depth, unfilled, blank, ...link } of entries) {
      if (blank !== undefined) this.addStores(blank, nearness(link.distance), inquiry.logbook);
      const clues = {
        makesValue: Number(role === 'made' || role === 'adjusted'),
        moves: Number(role === 'copied'),
        unfilled: Number(!!unfilled),
        partlyFilled: Number(!!unfilled && inquiry.logbook.written.has(span)),
        depth: Math.log1p(depth),
      };
      const symptom = owners.get(link.seed) ?? symptoms[0];
      this.link(this.listing.at(source), { ...link, symptom }, clues, span);
    }
    yield;
    for (const span of oddEntries(inquiry.replay.at(wentWrong).cpu, inquiry.sourceMap)) {
      const fields = this.definitionLines(span);
      for (const source of fields.length > 0 ? fields : [span])
        this.note(this.listing.at(source), { oddEntry: 1, beside: 1 });
    }
    this.addRun(inquiry.logbook.between(0, end + 1), wentWrong);
    for (const suspect of [...this.values()]) {
      this.addNeighbours(suspect);
      this.addLoopStart(suspect, inquiry.logbook);
    }
  }

  private note(line: ListedLine | undefined, clues: Clues): Suspect | undefined {
    if (!line) return undefined;
    const included = this.listing.debugInfo.isUserCode(line) ? 0 : 1;
    const suspect = this.get(line) ?? {
      line,
      clues: { included },
      oddities: [],
      needs: [],
      gap: { clues: {}, texts: [] },
    };
    Object.assign(suspect.clues, clues);
    this.set(line, suspect);
    return suspect;
  }

  private noteGap(
    above: ListedLine | undefined,
    clue: keyof Clues,
    value: number,
    texts: string[] = [],
  ): void {
    const { gap } = this.note(above, {}) ?? {};
    if (!gap) return;
    gap.clues[clue] = Math.max(gap.clues[clue] ?? 0, value);
    gap.texts.push(...texts);
  }

  /**
   * The store for a blank byte belongs beside the stores to the other fields of its entry, or beside the
   * call that filled the same field of the next entry.
   */
  private addStores(blank: number, near: number, logbook: Logbook): void {
    const stores = logbook.steps.filter(
      ({ stored, instruction }) => stored.length > 0 && !instruction?.repeat,
    );
    for (const side of [-1, 1]) {
      const storeAt = (offset: number): StepSummary | undefined =>
        stores.findLast(({ stored }) => stored.includes(blank + side * offset));
      const [field, sibling] = [[1, 2, 3, 4].map(storeAt).find(Boolean), storeAt(DESCRIPTOR_SIZE)];
      const places = {
        besideField: (field?.span && this.definitionLines(field.span).at(-1)) ?? field?.source,
        besideSibling: sibling && (logbook.openCalls(sibling.step).at(-1) ?? sibling).source,
      };
      for (const clue of ['besideField', 'besideSibling'] as const) {
        const line = this.listing.at(places[clue]);
        this.noteGap(side < 0 ? line : line?.previous, clue, near);
        // That store may be there, and go to another address.
        this.note(line?.[side < 0 ? 'next' : 'previous'], { amongStores: near });
      }
    }
  }

  /** A line's mistake may lie in a constant that it names, in its macro, or in a directive above it. */
  private link(line: ListedLine | undefined, link: Link, clues: Clues, span?: Span): void {
    const { listing } = this;
    const { distance, direct, via = line } = link;
    if (!line || (this.get(line)?.link?.distance ?? Infinity) <= distance) return;
    const near = nearness(distance);
    const suspect = this.note(line, { inSlice: 1, near, direct: Number(direct), ...clues });
    if (suspect) suspect.link = link;
    const onward = (other: ListedLine | undefined, cost: number, more: Clues): void =>
      this.link(other, { ...link, via, distance: distance + cost }, more);
    if (line.tokens.at(-1)?.key === '\\') onward(line.next, 0, clues);
    for (const source of span ? this.definitionLines(span) : [])
      onward(listing.at(source), 1, { inMacro: 1 });
    for (const token of line.tokens) {
      for (const symbol of listing.symbolsOf(token)) {
        const definition = listing.at(symbol);
        const shared = Math.log(listing.usersOf(token.key).length || 1);
        if (listing.isConstant(symbol)) onward(definition, 1, { isConstant: 1, shared });
        else if (definition && !makesCode(definition) && via === line) onward(definition, 3, {});
      }
    }
    const above =
      via === line
        ? this.directives.filter((other) => other.file === line.file && other.line < line.line)
        : [];
    for (const directive of above.slice(-3)) onward(directive, 3, {});
  }

  /** Any line that ran may hold the mistake, since a line that does the wrong thing is often in no slice. */
  private addRun(steps: StepSummary[], wentWrong: number): void {
    const { listing } = this;
    const { debugInfo } = listing;
    const ownLines = (span: Span | undefined): (ListedLine | undefined)[] =>
      (span ? [span, ...this.definitionLines(span)] : []).map((source) =>
        debugInfo.isUserCode(source) ? listing.at(source) : undefined,
      );
    for (const span of new Set(steps.map((summary) => summary.span)))
      for (const line of ownLines(span)) this.note(line, { ran: 1 });
    for (const oddity of registerOddities(debugInfo, steps))
      this.note(ownLines(oddity.summary.span).at(-1), {
        [oddity.isHeld ? 'stillHeld' : oddity.kind]: 1,
      })?.oddities.push(oddity);
    for (const { summary, name } of fixedPointers(steps))
      this.noteGap(
        ownLines(summary.span).at(-1)?.previous,
        'fixedPointer',
        1,
        [8, 4, 2].map((size) => `add ${name}, ${size}`).concat(`inc ${name}`),
      );
    // The last step of each of the user's lines, in the order in which the lines last ran.
    const lastSteps = new Map<ListedLine, number>();
    steps.forEach(({ source, step }, index) => {
      const line = step <= wentWrong && debugInfo.isUserCode(source) && listing.at(source);
      if (!line) return;
      lastSteps.delete(line);
      lastSteps.set(line, index);
    });
    [...lastSteps].reverse().forEach(([line, index], age) => {
      if (age < RECENT_LINES) this.note(line, { recent: 1 / (1 + age), last: Number(age === 0) });
      this.note(line, {
        ...flagOddity(steps, index),
        runsOn: Number(this.runsOn(line, steps[index], steps[index + 1])),
      });
    });
  }

  /** Whether the processor goes on from a line into data, past an ENDP, or into code that is called. */
  private runsOn(
    line: ListedLine,
    { mnemonic }: StepSummary,
    then: StepSummary | undefined,
  ): boolean {
    const isSpelledOut =
      then?.span?.kind === 'data' && then.instruction?.operands[0].kind === 'far';
    if (!then || !makesCode(line) || /^(jmp|i?ret|hlt)/.test(mnemonic) || isSpelledOut)
      return false;
    const isEntered = ({ label, tokens }: ListedLine): boolean =>
      tokens[0]?.key === 'endp' ||
      (!!label &&
        this.listing.usersOf(label.key).some((user) => !/^(j|loop)/.test(user.tokens[0].key)));
    const after = neighbours(line, 'next', 4);
    const end = after.findIndex(({ spans }) => spans.length > 0);
    return (
      end < 0 ||
      !makesCode(after[end]) ||
      (!!this.get(after[end])?.clues.ran && after.slice(0, end + 1).some(isEntered))
    );
  }

  /** A register that a loop uses without its own value should have got one before the loop. */
  private addLoopStart({ clues: { near }, oddities }: Suspect, logbook: Logbook): void {
    for (const oddity of near ? oddities.filter(isOddRead) : []) {
      const { linear, source } = oddity.summary;
      const targets = logbook.branchesOver(linear).map(jumpTarget);
      const head = logbook.firstRun(Math.max(...targets.filter((target) => target <= linear)));
      const start = this.note(this.listing.at(head?.source ?? source), {});
      if (!start) continue;
      const weight = (near ?? 0) * (oddity.kind === 'reused' ? 0.5 : 1);
      start.clues.needsValue = Math.max(start.clues.needsValue ?? 0, weight);
      start.needs.push(oddity);
    }
  }

  /** A line next to the slice may be meant to be in it. So may a store that names the same table. */
  private addNeighbours({ line, clues: { near, direct } }: Suspect): void {
    if (!near) return;
    const raise = (other: ListedLine, clue: 'beside' | 'sharesName'): unknown =>
      this.note(other, { [clue]: Math.max(near, this.get(other)?.clues[clue] ?? 0) });
    for (const other of [...neighbours(line, 'previous', 2), ...neighbours(line, 'next', 1)])
      if (!makesCode(other) || this.has(other)) raise(other, 'beside');
    const names = [
      ...(line.label ? [line.label] : []),
      ...(line.text.includes('[') ? line.tokens : []),
    ];
    for (const name of direct
      ? names.filter((token) => this.listing.symbolsOf(token).length > 0)
      : []) {
      for (const other of this.listing.usersOf(name.key.split('.')[0])) {
        const known = this.get(other)?.clues;
        if (known?.ran && !known.direct && !/^(j|call|loop)/.test(other.tokens[0].key))
          raise(other, 'sharesName');
      }
    }
  }
}
