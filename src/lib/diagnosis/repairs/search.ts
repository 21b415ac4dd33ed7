/** Tries repairs, the likeliest first, and ranks the lines by what happened. */
import type { Program } from '../../assembler/program';
import type { Reassembler } from '../../assembler/reassemble';
import { groupBy } from '../../base/lists';
import type { Repair } from '../report';
import type { Work } from '../slice/replay';
import { type ListedLine, makesCode } from '../suspects/listing';
import { registerOddities } from '../suspects/register-use';
import { findSymptoms } from '../symptoms/find-symptoms';
import { type Clues, scoreOf } from '../weights';
import { Insertions } from './insertions';
import type { Case, Proposal } from './proposal';
import { replacementsOf } from './replacements';
import type { Outcome, Trials } from './trial';

export interface Candidate extends Proposal {
  /** The logarithm of how likely it is, before any trial and apart from a constant. */
  prior: number;
  /** Null if the changed program does not assemble or load. */
  outcome?: Outcome | null;
  /** Only the best repairs get one, because it is slow. */
  review?: Review;
}

/** What a closer look at a repaired run shows. */
interface Review {
  /** Whether the watchers, or the failed test, have nothing against it. */
  isAccepted: boolean;
  /** Registers near the repair that are set and not used, or used and not set. */
  oddities: number;
  /** The user's data lines that the run read. */
  dataRead: number;
}

export interface RankedLine {
  line: ListedLine;
  /** From 0 to 1. */
  probability: number;
  best: Candidate;
  confirmed?: Repair;
}

/** The search may do about as much work as takes three seconds. */
const BUDGET = 2_000_000;
const LINES_CHANGED = 120;
/** Once a repair works, those that were this much less likely are not worth a trial. */
const MARGIN = 4;
/** A repair is confirmed if those that give the same output are this likely, among all that ended cleanly. */
const AGREEMENT = 0.8;
const WORK_OF_AN_OBSERVED_STEP = 40;
/** A repair is reviewed if it is at most this much less likely than the best so far. */
const REVIEW_MARGIN = 2;
const LINES_AROUND = 4;
const WORK_OF_A_TEST = 60_000;
const TEXT = /^['"`](.{3,})['"`]$/;

const likelihood = (scores: number[]): number =>
  scores.reduce((sum, score) => sum + Math.exp(score), 0);

export function* proposalsFor(context: Case, withTexts: boolean): Work<Candidate[]> {
  const suspects = [...context.suspects.values()]
    .sort((a, b) => scoreOf(b.clues) - scoreOf(a.clues))
    .slice(0, LINES_CHANGED);
  const insertions = new Insertions(context);
  const proposals: Proposal[] = [];
  for (const suspect of suspects) {
    proposals.push({ line: suspect.line, kind: 'unknown', clues: [suspect.clues, { unknown: 1 }] });
    if (withTexts) proposals.push(...replacementsOf(context, suspect));
    yield;
  }
  for (const above of new Set(
    withTexts ? suspects.flatMap(({ line }) => [line, line.previous ?? line]) : [],
  )) {
    proposals.push(...insertions.after(above));
    yield;
  }
  const scores = new Map<Clues, number>();
  const add = (sum: number, part: Clues): number =>
    sum + (scores.get(part) ?? scores.set(part, scoreOf(part)).get(part) ?? 0);
  return proposals
    .map(({ line, text, kind, clues }) => ({
      line,
      text,
      kind,
      clues,
      prior: clues.reduce(add, 0),
    }))
    .sort((a, b) => b.prior - a.prior);
}

export class RepairSearch {
  tried = 0;
  private extraWork = 0;
  private readonly accepted: Candidate[] = [];
  private readonly codeLines: number;
  private readonly texts: string[];
  /** The original run ended by itself, so a clean end proves nothing until the watchers agree. */
  private readonly endedCleanly: boolean;

  constructor(
    private readonly context: Case,
    readonly candidates: Candidate[],
    private readonly trials: Trials,
    private readonly passes?: (program: Program) => Generator<unknown, boolean>,
  ) {
    const { listing, inquiry, symptoms } = context;
    const own = listing.lines.filter((line) => listing.debugInfo.isUserCode(line));
    this.codeLines = own.filter(makesCode).length;
    this.texts = own.flatMap(({ tokens }) =>
      tokens.flatMap(({ text }) => TEXT.exec(text)?.[1].replace(/\$$/, '').trim() || []),
    );
    this.endedCleanly =
      inquiry.crashStep === undefined &&
      !symptoms.some(({ id, derails }) => derails || id === 'endless-wait');
  }

  /** `onTrial` is told how much of the budget is spent. */
  *run(reassembler: Reassembler, onTrial: (spent: number) => void): Work<void> {
    const spent = (): number => (reassembler.work + this.trials.work + this.extraWork) / BUDGET;
    let floor = -Infinity;
    for (const candidate of this.candidates) {
      if (spent() >= 1 || candidate.prior < floor) return;
      const { line, text } = candidate;
      if (text === undefined) continue;
      const repair = { file: line.file, line: line.line, text };
      const program = reassembler.withEdit(repair);
      yield;
      const outcome = (candidate.outcome =
        (program && (yield* this.trials.run(program, repair))) ?? null);
      this.tried++;
      if (
        program &&
        outcome &&
        (this.passes ? outcome.ending !== 'crash' : outcome.isHonest) &&
        this.isWorthReview(candidate)
      ) {
        candidate.review = yield* this.review(program, repair);
        if (candidate.review.isAccepted) this.accepted.push(candidate);
        const missed = this.codeLines - outcome.reached.size;
        if (candidate.review.isAccepted)
          floor = Math.max(floor, candidate.prior - MARGIN - Math.log1p(missed));
      }
      onTrial(Math.min(spent(), 1));
      yield;
    }
  }

  private isWorthReview(candidate: Candidate): boolean {
    const dataRead = Math.max(0, ...this.accepted.map(({ review }) => review?.dataRead ?? 0));
    const [own, ...others] = this.scores([
      { ...candidate, review: { isAccepted: true, oddities: 0, dataRead } },
      ...this.accepted,
    ]);
    const isNew = !this.accepted.some(
      ({ line, outcome }) =>
        line === candidate.line && outcome?.output === candidate.outcome?.output,
    );
    return own >= Math.max(...others) - (isNew ? REVIEW_MARGIN : 0);
  }

  private *review(program: Program, repair: Repair): Work<Review> {
    if (this.passes) {
      this.extraWork += WORK_OF_A_TEST;
      const test = this.passes(program);
      let piece = test.next();
      for (; !piece.done; piece = test.next()) yield;
      return { isAccepted: piece.value, oddities: 0, dataRead: 0 };
    }
    const { inquiry, symptoms } = yield* findSymptoms(this.trials.replayLatest());
    const { logbook, debugInfo } = inquiry;
    this.extraWork += logbook.steps.length * WORK_OF_AN_OBSERVED_STEP;
    const old = this.context.symptoms;
    // Where a crash has gone, another mistake that the original run had too is not this repair's doing.
    const isOld = (id: string): boolean =>
      !this.endedCleanly && old.length > 1 && old.some((each) => each.id === id && !each.derails);
    const oddities = registerOddities(debugInfo, logbook.steps).filter(
      ({ kind, summary: { source } }) =>
        kind !== 'reused' &&
        source?.file === repair.file &&
        Math.abs(source.line - repair.line) <= LINES_AROUND,
    );
    const read = [...logbook.read].flatMap((span) =>
      span?.kind === 'data' && debugInfo.isUserCode(span) ? [span.line] : [],
    );
    return {
      isAccepted: symptoms.every(({ id }) => isOld(id)),
      oddities: oddities.length,
      dataRead: new Set(read).size,
    };
  }

  private works({ outcome, review }: Candidate): boolean {
    return review?.isAccepted ?? (!this.endedCleanly && !this.passes && !!outcome?.isHonest);
  }

  /** What its trial says about each candidate. A repair that works is compared with the others that do. */
  outcomeClues(candidates: Candidate[]): Clues[] {
    const textsIn = ({ output }: Outcome): number =>
      this.texts.filter((text) => output.includes(text)).length;
    const working = candidates.flatMap(
      (candidate) => (this.works(candidate) && candidate.outcome) || [],
    );
    const mostLines = Math.max(...working.map(({ reached }) => reached.size));
    const mostTexts = Math.max(...working.map(textsIn));
    const mostData = Math.max(
      ...candidates.map(({ review }) => (review?.isAccepted ? review.dataRead : 0)),
    );
    const fewestFaults = Math.min(...working.map(({ exceptions }) => exceptions));
    return candidates.map((candidate) => {
      const { outcome, review } = candidate;
      if (outcome === undefined) return { untried: Number(candidate.text !== undefined) };
      if (outcome === null) return { invalid: 1 };
      const { reached, exceptions } = outcome;
      const gained = [...reached].filter((line) => !this.trials.reached.has(line)).length;
      const lost = Math.log1p(this.trials.reached.size + gained - reached.size);
      if (!this.works(candidate))
        return { fails: 1, linesGained: Math.log1p(gained), linesLostFailing: lost };
      return {
        works: 1,
        linesLost: lost,
        linesMissed: Math.log1p(mostLines - reached.size),
        linesUnreached: Math.log1p(Math.max(this.codeLines - reached.size, 0)),
        textsMissed: Math.log1p(mostTexts - textsIn(outcome)),
        unreviewed: Number(!review),
        oddities: Math.min(review?.oddities ?? 0, 2),
        dataMissed: Math.log1p(mostData - (review?.dataRead ?? mostData)),
        shortcut: Math.min(Math.log2(outcome.shortcut), 2),
        moreFaults: Math.sign(exceptions - fewestFaults),
      };
    });
  }

  private scores(candidates: Candidate[]): number[] {
    return this.outcomeClues(candidates).map(
      (clues, index) => candidates[index].prior + scoreOf(clues),
    );
  }

  /** The likeliest line comes first. */
  ranking(): RankedLine[] {
    const scores = this.scores(this.candidates);
    const scored = this.candidates
      .map((candidate, index) => ({ candidate, score: scores[index] }))
      .sort((a, b) => b.score - a.score);
    const weigh = (items: typeof scored): number => likelihood(items.map(({ score }) => score));
    const total = weigh(scored);
    const ranking = [...groupBy(scored, ({ candidate }) => candidate.line)]
      .map(([line, items]): RankedLine => ({
        line,
        probability: weigh(items) / total,
        best: items[0].candidate,
      }))
      .sort((a, b) => b.probability - a.probability);
    const [first] = ranking;
    const { line, text, outcome, review } = first?.best ?? {};
    const agreeing = scored.filter(
      ({ candidate }) => this.works(candidate) && candidate.outcome?.output === outcome?.output,
    );
    if (line && text !== undefined && review?.isAccepted && weigh(agreeing) / total >= AGREEMENT)
      first.confirmed = { file: line.file, line: line.line, text };
    return ranking;
  }
}
