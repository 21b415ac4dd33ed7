/** Puts a symptom and the lines that may have caused it into the words of a finding. */
import type { SourceLine } from '../assembler/program';
import { otherEmulators } from './other-emulators';
import { lineName, lineNumber, sentences } from './places';
import { hasClue, type Proposal } from './repairs/proposal';
import type { RankedLine } from './repairs/search';
import type { Finding } from './report';
import type { Suspect } from './suspects/suspects';
import type { Inquiry, Symptom } from './symptoms/symptom';

const MOST_RELATED = 5;
const RIVALS_CITED = 3;
/** A line that is less likely than this is not worth the reader's time. */
const LEAST_PROBABILITY = 0.02;
/** These say only that a fault happened, so the kind of mistake behind them is the better id. */
const PLAIN_FAULTS = ['unhandled-fault', 'repeating-fault', 'wrong-base'];

/** What the run shows about a line. */
function linkSentence(
  { debugInfo }: Inquiry,
  { line, link, oddities, clues }: Suspect,
  best: Proposal,
): string | undefined {
  const name = lineName(debugInfo, line);
  const oddity = oddities.find(({ kind }) => kind !== 'reused');
  const register = oddity?.name.toUpperCase();
  if (oddity?.kind === 'unused') return `${name} puts a value in ${register} that nothing uses.`;
  if (oddity) return `${name} uses ${register}, whose value comes from no line of this file.`;
  if (hasClue(best, 'afterRunsOn'))
    return `After ${name}, the processor runs straight on into the lines below.`;
  if (link?.seed.cause === 'unbalanced-stack' && !link.via)
    return `${name} has no partner that undoes it.`;
  if (link?.via) return `${lineName(debugInfo, link.via)} depends on ${name}.`;
  if (!link?.seed.label || !link.direct || clues.last) return undefined;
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
  const isMissing = best.kind === 'insertion' || hasClue(best, 'unknownInsertion');
  if (confirmed && isMissing)
    return `Something is missing next to line ${number}. With it added, the program ran to a clean end.`;
  if (confirmed)
    return `Change line ${number}. With one change there, the program ran to a clean end.`;
  const guess = isMissing
    ? `Something may be missing next to line ${number}.`
    : `The mistake may be on line ${number}.`;
  return sentences(guess, hasTried && 'No repair was found that proves it.');
}

function causeId(best: Proposal, suspect: Suspect | undefined): string | undefined {
  if (best.kind === 'register' || hasClue(best, 'preparesValue')) return 'wrong-register';
  if (hasClue(best, 'afterRunsOn')) return 'runs-on';
  if (hasClue(best, 'oddEntry') || hasClue(best, 'gapInOddEntry')) return 'entry-size';
  return suspect?.link?.seed.cause;
}

export interface Verdict {
  /** The likeliest line comes first. */
  ranking: RankedLine[];
  suspect: Suspect | undefined;
  hasTried: boolean;
}

/** `consequence` is the crash that followed, if the symptom is not that crash itself. */
export function findingOf(
  inquiry: Inquiry,
  symptom: Symptom,
  { ranking, suspect, hasTried }: Verdict,
  consequence?: Symptom,
): Finding {
  const [first, ...rivals] = ranking;
  const { step, check } = symptom;
  const { source: shown, linear: address } = inquiry.replay.moment(step);
  const happened = sentences(symptom.happened, consequence?.happened);
  const advice = first ? adviceOn(inquiry, first, hasTried) : '';
  const why = sentences(symptom.why, suspect && linkSentence(inquiry, suspect, first.best));
  const likely = rivals
    .filter(({ probability }) => probability >= LEAST_PROBABILITY)
    .slice(0, first?.confirmed ? 1 : RIVALS_CITED);
  const cited = [first?.line, shown, suspect?.link?.via, ...likely.map(({ line }) => line)];
  const lines = new Map(
    cited.flatMap((each): [string, SourceLine][] =>
      each ? [[`${each.line} ${each.file}`, { file: each.file, line: each.line }]] : [],
    ),
  );
  const [source, ...related] = lines.values();
  const failed = check ?? consequence?.check;
  return {
    id: (first && PLAIN_FAULTS.includes(symptom.id) && causeId(first.best, suspect)) || symptom.id,
    confidence: first?.confirmed ? 'confirmed' : 'possible',
    message: sentences(happened, why, advice),
    happened,
    advice,
    why,
    source,
    related: related.slice(0, MOST_RELATED),
    repair: first?.confirmed,
    otherEmulators: failed && otherEmulators(failed),
    rule: failed?.rule,
    step,
    address,
  };
}
