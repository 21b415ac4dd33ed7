/** From something noticed in a run to a finding that cites a few lines. */
import { type Program, sameLine, type SourceLine } from '../../assembler/program';
import type { Role } from './flow';
import type { Lead } from './leads';
import type { Origin } from './origins';
import type { Finding } from './report';
import { capitalised, quoted } from './wording';

export interface Explanation {
  message: string;
  /** The line to look at first. Without one, it is the likeliest line of the leads. */
  source?: SourceLine;
  /** Lines that the message speaks of. */
  cited?: (SourceLine | undefined)[];
  leads?: Lead[];
}

/** Noticing is done while the run is replayed. Explaining moves about in it, and so comes after. */
export interface Suspicion {
  id: string;
  step: number;
  /** The program is off its course from here, and whatever follows is a consequence. */
  derails?: boolean;
  /** Undefined if a closer look clears the program. */
  explain(): Explanation | undefined;
}

const MOST_LINES = 6;
/** A mistake is likelier where a value was made or changed than where it was only moved. */
const ROLE_WEIGHTS: Record<Role, number> = {
  adjusted: 1,
  made: 0.98,
  computed: 0.6,
  blank: 0.35,
  copied: 0.45,
  marked: 0,
};
const DECAY_PER_WRITE = 0.85;

interface Suspect {
  source: SourceLine;
  lead: Lead;
  score: number;
}

function suspectsOf(lead: Lead): Suspect[] {
  const scoreOf = ({ role, depth }: Origin): number =>
    lead.weight * ROLE_WEIGHTS[role] * DECAY_PER_WRITE ** depth;
  return lead.origins
    .flatMap((origin) =>
      origin.source ? [{ source: origin.source, lead, score: scoreOf(origin) }] : [],
    )
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
}

/** Each lead's best line counts double, so that one long trail does not crowd out the others. */
function rank(leads: Lead[]): Suspect[] {
  return leads
    .flatMap((lead) =>
      suspectsOf(lead).map((suspect, index) =>
        index ? suspect : { ...suspect, score: suspect.score * 2 },
      ),
    )
    .sort((a, b) => b.score - a.score);
}

export function likeliestLine(leads: Lead[]): SourceLine | undefined {
  return rank(leads)[0]?.source;
}

/** A sentence that sends the student to the likeliest line, unless that is the one already named. */
export function pointAtSuspect(
  program: Program,
  leads: Lead[],
  named: SourceLine | undefined,
): string {
  const [best] = rank(leads);
  if (!best || sameLine(best.source, named)) return '';
  return `${capitalised(best.lead.what)} goes back to ${quoted(program, best.source)}: check that line first.`;
}

export function findingOf({ id, step }: Suspicion, explanation: Explanation): Finding {
  const { message, source, cited = [], leads = [] } = explanation;
  const suspects = rank(leads).map((suspect) => suspect.source);
  const all = [source ?? suspects[0], ...cited, ...suspects].filter((line) => line !== undefined);
  const lines = all.filter(
    (line, index) => all.findIndex((other) => sameLine(line, other)) === index,
  );
  return { id, message, source: lines[0], related: lines.slice(1, MOST_LINES), step };
}

/** Joins sentences, leaving out those that have nothing to say. */
export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
