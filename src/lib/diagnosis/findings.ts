/** Puts a symptom and the lines that may have caused it into the words of a finding. */
import { sameLine } from '../assembler/program';
import { otherEmulators } from './other-emulators';
import { lineName, lineNumber, sentences } from './places';
import { hasClue, type Proposal } from './repairs/proposal';
import type { RankedLine, RepairSearch } from './repairs/search';
import type { Finding } from './report';
import { isLooseEnd } from './suspects/register-use';
import type { Suspect } from './suspects/suspects';
import type { Inquiry, Symptom } from './symptoms/symptom';

const MOST_FINDINGS = 5;
const RIVALS_CITED = 3;
/** A line that is less likely than this is not worth the reader's time. */
const LEAST_PROBABILITY = 0.02;
/** These say only that a fault happened, so the kind of mistake behind them is the better id. */
const PLAIN_FAULTS = ['unhandled-fault', 'repeating-fault', 'wrong-base'];

const isLikely = ({ probability }: RankedLine): boolean => probability >= LEAST_PROBABILITY;

const isMissing = (best?: Proposal): boolean =>
  !!best && (best.kind === 'insertion' || hasClue(best, 'unknownInsertion'));

/** What the run shows about a line. */
function linkSentence(
  { debugInfo }: Inquiry,
  { line, link, oddities, clues }: Suspect,
  best: Proposal,
): string | undefined {
  const name = lineName(debugInfo, line);
  const oddity = oddities.find(isLooseEnd);
  const register = oddity?.name.toUpperCase();
  if (oddity?.kind === 'unused')
    return `${name} puts a value in ${register}, and no line was seen to read it.`;
  if (oddity) return `${name} uses ${register}, whose value comes from no line of this file.`;
  if (clues.runsOn && hasClue(best, 'afterRunsOn'))
    return `After ${name}, the processor runs straight on into the lines below.`;
  if (link?.seed.cause === 'unbalanced-stack' && !link.via)
    return `${name} has no partner that undoes it.`;
  if (link?.via) return `${lineName(debugInfo, link.via)} depends on ${name}.`;
  if (isMissing(best) || !link?.seed.label || !link.direct || clues.last) return undefined;
  if (clues.unfilled)
    return `The value "${link.seed.label}" comes from the zeros of ${name}, which nothing has filled in.`;
  return `The value "${link.seed.label}" comes from ${name}.`;
}

function adviceOn(
  { debugInfo }: Inquiry,
  { line, best, confirmed }: RankedLine,
  hasTried: boolean,
): string {
  const number = lineNumber(debugInfo, line);
  if (confirmed && isMissing(best))
    return `Something is missing next to line ${number}. With it added, the program ran to a clean end.`;
  if (confirmed)
    return `Change line ${number}. With one change there, the program ran to a clean end.`;
  const guess = isMissing(best)
    ? `Something may be missing next to line ${number}.`
    : `The mistake may be on line ${number}.`;
  return sentences(guess, hasTried && 'No repair was found that proves it.');
}

function causeId({ best }: RankedLine, suspect: Suspect | undefined): string | undefined {
  if (suspect?.clues.oddEntry) return 'entry-size';
  if (hasClue(best, 'oddRegister') || hasClue(best, 'preparesValue')) return 'wrong-register';
  return hasClue(best, 'afterRunsOn') ? 'runs-on' : suspect?.link?.seed.cause;
}

/** `consequence` is the crash that followed, if the symptom is not that crash itself. */
function findingOf(
  { context, tried }: Pick<RepairSearch, 'context' | 'tried'>,
  symptom: Symptom,
  ranking: RankedLine[],
  consequence?: Symptom,
): Finding {
  const { inquiry, suspects } = context;
  const [first, ...rivals] = ranking;
  const suspect = first && suspects.get(first.line);
  const { source: shown, linear: address } = inquiry.replay.moment(symptom.step);
  const happened = sentences(symptom.happened, consequence?.happened);
  const advice = first ? adviceOn(inquiry, first, tried > 0) : '';
  const why = sentences(symptom.why, suspect && linkSentence(inquiry, suspect, first.best));
  const likely = rivals.filter(isLikely).slice(0, first?.confirmed ? 1 : RIVALS_CITED);
  const cited = [first?.line, shown, suspect?.link?.via, ...likely.map(({ line }) => line)];
  const [source, ...related] = cited
    .filter((line) => line !== undefined)
    .filter((line, index, all) => all.findIndex((other) => sameLine(line, other)) === index)
    .map(({ file, line }) => ({ file, line }));
  const check = symptom.check ?? consequence?.check;
  return {
    id: (first && PLAIN_FAULTS.includes(symptom.id) && causeId(first, suspect)) || symptom.id,
    confidence: first?.confirmed ? 'confirmed' : 'possible',
    message: sentences(happened, why, advice),
    ...{ happened, advice, why, source, related, address },
    repair: first?.confirmed,
    otherEmulators: check && otherEmulators(check),
    rule: check?.rule,
    step: symptom.step,
  };
}

/** The first finding explains the likeliest line. The other symptoms follow, each with its own best line. */
export function findingsOf(search: RepairSearch): Finding[] {
  const { inquiry, symptoms, suspects } = search.context;
  const ranking = search.ranking();
  const ownerOf = (ranked?: RankedLine): Symptom | undefined =>
    ranked && suspects.get(ranked.line)?.link?.symptom;
  const fault = symptoms.find(({ check, step }) => check && step === inquiry.crashStep);
  // A missing line is in no slice, so it is explained by the first thing that went wrong.
  const owner = isMissing(ranking.at(0)?.best) ? undefined : ownerOf(ranking.at(0));
  const earliest = symptoms.find(({ id }) => id !== 'earlier-fault') ?? symptoms[0];
  const isAsked = ranking.length > 0 && hasClue(ranking[0].best, 'asked');
  const first = owner ?? symptoms.find(({ missing }) => isAsked && missing?.length) ?? earliest;
  const others = symptoms
    .filter((symptom) => symptom !== first)
    .slice(0, MOST_FINDINGS - 1)
    .flatMap((symptom) => {
      const own = ranking.slice(1).filter((line) => ownerOf(line) === symptom);
      const lines = symptom.check ? own.filter(isLikely) : own;
      // Many programs need no IDT, and the chain shows its absence already.
      const hasIdt = inquiry.replay.at(symptom.step).cpu.idtr.loadedAt >= 0;
      if (symptom.id === 'undelivered-fault' && !hasIdt && lines.length === 0) return [];
      return findingOf({ context: search.context, tried: 0 }, symptom, lines);
    });
  return [findingOf(search, first, ranking, first.check ? undefined : fault), ...others];
}
