/** Tries repairs, the likeliest first, and ranks the lines by what happened. */
import type { Program } from '../../assembler/program';
import { Reassembler } from '../../assembler/reassemble';
import { groupBy } from '../../base/lists';
import type { Repair } from '../report';
import type { Work } from '../slice/replay';
import { type ListedLine, Listing, placeKey } from '../suspects/listing';
import { Suspects } from '../suspects/suspects';
import { type Examination, findSymptoms } from '../symptoms/find-symptoms';
import { type Clues, scoreOf } from '../weights';
import { type Candidate, candidatesFor } from './candidates';
import { Case, hasClue } from './proposal';
import { type Review, reviewOf } from './review';
import { type Outcome, Trials } from './trial';

export interface RankedLine {
  line: ListedLine;
  /** From 0 to 1. */
  probability: number;
  best: Candidate;
  confirmed?: Repair;
}

/** Runs a test on a repaired program, in place of the watchers. */
type Test = (program: Program) => Generator<unknown, boolean>;

/** The search may do this much work. A unit takes about a microsecond, but does not depend on the clock. */
const BUDGET = 1_700_000;
/** After this share of it, the search ends as soon as a repair can be confirmed. */
const ENOUGH = 0.5;
const WORK_OF_AN_OBSERVED_STEP = 30;
const WORK_OF_A_TEST = 40_000;
/** Once a repair works, those whose score is this much lower are not worth a trial. */
const MARGIN = 4;
/** A repair is reviewed if its score is at most this much below the best so far. */
const REVIEW_MARGIN = 2;
/** To be confirmed, the output of a repair and the repair itself must each be this likely. */
const SURE = { output: 0.96, repair: 0.4 };
/** And it must reach most of the lines that the original run did not. */
const MOST_UNREACHED = 0.8;
/** Of the two neighbours of a missing line, the lower one is better to name, above all if it is seen to need it. */
const ABOVE_THE_GAP = { usual: 0.9, asked: 0.4 };
const LINES_AROUND = 4;
const TEXT = /^['"`]\s*(.{3,}?)[\s$]*['"`]$/;

export class RepairSearch {
  tried = 0;
  private reviewWork = 0;
  private readonly accepted: Candidate[] = [];
  private readonly trials: Trials;
  /** The user's lines of code, and the texts in their data. */
  private readonly code: ListedLine[];
  private readonly texts: string[];
  /** The original run ended by itself, so a clean end proves nothing until a review agrees. */
  private readonly needsReview: boolean;

  private constructor(
    readonly context: Case,
    readonly candidates: Candidate[],
    private readonly reassembler: Reassembler | undefined,
    private readonly test?: Test,
  ) {
    const { listing, inquiry, symptoms, examination } = context;
    const own = listing.lines.filter((line) => listing.debugInfo.isUserCode(line));
    this.trials = new Trials(examination);
    this.code = own.filter((line) => this.trials.codeLines.has(placeKey(line)));
    this.texts = own.flatMap(({ tokens }) =>
      tokens.flatMap(({ text }) => TEXT.exec(text)?.[1] ?? []),
    );
    const fails =
      inquiry.crashStep !== undefined ||
      symptoms.some(({ id, derails }) => derails || id === 'endless-wait');
    this.needsReview = !fails || !!test;
  }

  static *open(examination: Examination, test?: Test): Work<RepairSearch> {
    const { program, debugInfo, edits } = examination.inquiry.replay.session;
    const isAssembly = program.spans.length > 0 && program.spans === debugInfo.spans;
    const reassembler = isAssembly ? new Reassembler(program) : undefined;
    yield;
    const listing = new Listing(debugInfo);
    const suspects = new Suspects(listing, (span) => reassembler?.definitionLines(span) ?? []);
    yield* suspects.gather(examination);
    const context = new Case(examination, listing, suspects);
    // A run that was edited by hand cannot be had again from a repaired source.
    const canRun = reassembler?.isFaithful && (edits.length === 0 || test);
    const candidates = yield* candidatesFor(context, isAssembly);
    return new RepairSearch(context, candidates, canRun ? reassembler : undefined, test);
  }

  /** After each trial, `onTrial` is told what share of the budget is spent. */
  *run(onTrial: (spent: number) => void): Work<void> {
    const { reassembler, trials } = this;
    let [floor, judged] = [-Infinity, 0];
    for (const candidate of this.candidates) {
      const spent = ((reassembler?.work ?? Infinity) + trials.work + this.reviewWork) / BUDGET;
      if (spent >= 1 || candidate.urgency < floor) return;
      if (candidate.text === undefined) continue;
      if (spent >= ENOUGH && judged < this.accepted.length) {
        if (this.ranking()[0].confirmed) return;
        judged = this.accepted.length;
      }
      onTrial(spent);
      const repair = { file: candidate.line.file, line: candidate.line.line, text: candidate.text };
      const program = reassembler?.withEdit(repair);
      yield;
      const outcome = program && (yield* trials.run(program, repair));
      candidate.outcome = outcome ?? null;
      this.tried++;
      const isPromising = outcome && (this.test ? outcome.ending !== 'crash' : outcome.isHonest);
      if (!isPromising || !this.isWorthReview(candidate)) continue;
      candidate.review = yield* this.review(program, repair);
      if (!candidate.review.isAccepted) continue;
      this.accepted.push(candidate);
      const doubts =
        Math.log1p(Math.max(this.code.length - outcome.reached.size, 0)) +
        (candidate.review.clues.oddities ?? 0) +
        (candidate.review.clues.odditiesKept ?? 0);
      floor = Math.max(floor, candidate.prior - MARGIN - doubts);
    }
  }

  private isWorthReview(candidate: Candidate): boolean {
    const hopeful = { ...candidate, review: { isAccepted: true, clues: {} } };
    const [own, ...others] = this.scores([hopeful, ...this.accepted]);
    const isKnown = this.accepted.some(
      ({ line, outcome }) =>
        line === candidate.line && outcome?.output === candidate.outcome?.output,
    );
    return own >= Math.max(...others) - (isKnown ? 0 : REVIEW_MARGIN);
  }

  private *review(program: Program, repair: Repair): Work<Review> {
    if (this.test) {
      this.reviewWork += WORK_OF_A_TEST;
      const test = this.test(program);
      let piece = test.next();
      for (; !piece.done; piece = test.next()) yield;
      return { isAccepted: piece.value, clues: {} };
    }
    const { inquiry, symptoms } = yield* findSymptoms(this.trials.replayLatest());
    this.reviewWork += inquiry.logbook.steps.length * WORK_OF_AN_OBSERVED_STEP;
    // Where a crash has gone, another mistake that the original run had too is not this repair's doing.
    const old = this.needsReview || this.context.symptoms.length === 1 ? [] : this.context.symptoms;
    const isAccepted = symptoms.every(({ id }) =>
      old.some((symptom) => symptom.id === id && !symptom.derails),
    );
    return { isAccepted, ...reviewOf(this.context, inquiry, repair) };
  }

  private works({ outcome, review }: Candidate): boolean {
    return review?.isAccepted ?? (!this.needsReview && !!outcome?.isHonest);
  }

  /** What its trial says about each candidate. A repair that works is compared with the others that do. */
  outcomeClues(candidates: Candidate[]): Clues[] {
    const textsIn = ({ output }: Outcome): number =>
      this.texts.filter((text) => output.includes(text)).length;
    const working = candidates.filter((candidate) => this.works(candidate));
    const outcomes = working.flatMap(({ outcome }) => outcome ?? []);
    const mostLines = Math.max(...outcomes.map(({ gained }) => gained));
    const furthest = Math.max(0, ...candidates.flatMap(({ outcome }) => outcome?.gained ?? []));
    const mostTexts = Math.max(...outcomes.map(textsIn));
    const before = this.trials.reached;
    const tidiest = Math.min(...working.flatMap(({ review }) => review?.untidiness ?? []));
    return candidates.map((candidate) => {
      const { outcome, review } = candidate;
      if (!outcome)
        return outcome === null
          ? { invalid: 1 }
          : { untried: Number(candidate.text !== undefined) };
      const { reached, gained } = outcome;
      const linesLost = Math.log1p(before.size + gained - reached.size);
      // A program with two mistakes gets further with a repair of the first.
      const getsFurther = Number(gained > LINES_AROUND && linesLost === 0 && gained >= furthest);
      if (!this.works(candidate)) return { fails: 1, getsFurther, linesLost };
      const isStranded = ({ tokens, next, ...line }: ListedLine): boolean =>
        !/^(jmp|i?ret|hlt)/.test(tokens[0]?.key) &&
        reached.has(placeKey(line)) &&
        !!next &&
        this.trials.codeLines.has(placeKey(next)) &&
        !next.label &&
        !reached.has(placeKey(next));
      return {
        works: 1,
        linesLost,
        linesMissed: Math.log1p(mostLines - gained),
        shareUnreached:
          Math.max(this.code.length - reached.size, 0) /
          (this.code.length - before.size + LINES_AROUND),
        stranded: Math.log1p(this.code.filter(isStranded).length),
        textsMissed: Math.log1p(mostTexts - textsIn(outcome)),
        shortcut: Math.min(Math.log2(outcome.shortcut), 4),
        // Signs outside ASCII in the output often come from a wrong pointer.
        garbled: Math.min(Math.log1p(outcome.output.match(/[^\n\r -~]/g)?.length ?? 0), 2),
        untidy: Math.min(review?.untidiness === undefined ? 0 : review.untidiness - tidiest, 3),
        ...(review?.clues ?? { unreviewed: 1 }),
      };
    });
  }

  private scores(candidates: Candidate[]): number[] {
    return this.outcomeClues(candidates).map(
      (clues, index) => candidates[index].prior + scoreOf(clues),
    );
  }

  /** The likeliest line comes first. A line that is missing counts for both its neighbours. */
  ranking(): RankedLine[] {
    const scores = this.scores(this.candidates);
    const weighed = this.candidates.map((best, index) => ({
      line: best.line,
      text: best.text,
      best,
      odds: Math.exp(scores[index]),
    }));
    const sum = (items: { odds: number }[]): number =>
      items.reduce((total, { odds }) => total + odds, 0);
    const total = sum(weighed);
    const named = weighed.flatMap((item) => {
      const { best, odds } = item;
      if (!best.other) return [item];
      const share = ABOVE_THE_GAP[hasClue(best, 'askedHere') ? 'asked' : 'usual'];
      return [
        { ...item, ...best.other },
        { ...item, odds: odds * share },
      ];
    });
    const sorted = named.sort((a, b) => b.odds - a.odds);
    const ranked = [...groupBy(sorted, ({ line }) => line).values()]
      .map((items) => ({ ...items[0], probability: sum(items) / total }))
      .sort((a, b) => b.probability - a.probability);
    const [first, ...others] = ranked;
    if (!first) return [];
    const { line, best, text, odds } = first;
    const { stranded, shareUnreached = 1 } = this.outcomeClues([best])[0];
    const agreeing = weighed.filter(
      (other) => this.works(other.best) && other.best.outcome?.output === best.outcome?.output,
    );
    const isSure = sum(agreeing) / total >= SURE.output && odds / total >= SURE.repair;
    const isProven =
      best.review?.isAccepted &&
      isSure &&
      (this.test || (!stranded && shareUnreached < MOST_UNREACHED));
    const confirmed =
      isProven && text !== undefined ? { file: line.file, line: line.line, text } : undefined;
    return [{ ...first, confirmed }, ...others];
  }
}
