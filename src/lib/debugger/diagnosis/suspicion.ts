/** From something noticed in a run to a finding that cites a few lines. */
import { type Program, sameLine, type SourceLine, type Span } from '../../assembler/program';
import type { Role } from './flow';
import type { Lead } from './leads';
import type { Origin } from './origins';
import type { Finding } from './report';
import { constantsOf, lineInMacro } from './source-lines';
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
/** Of two data lines that made a value, the one that still holds zeros is the likelier. */
const UNFILLED = 1;
const DECAY_PER_WRITE = 0.85;
/** Included files mostly hold set-up code, which has worked for other programs. */
const INCLUDED = 0.4;
/** A macro line or constant behind the likeliest lines comes after this many others. */
const LINES_BEFORE_DEFINITIONS = 4;
const SUSPECTS_LOOKED_INTO = 3;

interface Suspect {
  source: SourceLine;
  lead: Lead;
  unfilled?: boolean;
  span?: Span;
  score: number;
}

function suspectsOf(program: Program, lead: Lead): Suspect[] {
  const scoreOf = ({ role, depth, source, unfilled }: Origin): number =>
    lead.weight *
    (unfilled ? UNFILLED : ROLE_WEIGHTS[role]) *
    DECAY_PER_WRITE ** depth *
    (source?.file === program.mainFile ? 1 : INCLUDED);
  return lead.origins
    .flatMap((origin) =>
      origin.source
        ? [
            {
              source: origin.source,
              lead,
              unfilled: origin.unfilled,
              span: origin.span,
              score: scoreOf(origin),
            },
          ]
        : [],
    )
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
}

/** Each lead's best line counts double, so that one long trail does not crowd out the others. */
function rank(program: Program, leads: Lead[]): Suspect[] {
  return leads
    .flatMap((lead) =>
      suspectsOf(program, lead).map((suspect, index) =>
        index ? suspect : { ...suspect, score: suspect.score * 2 },
      ),
    )
    .sort((a, b) => b.score - a.score);
}

export function likeliestLine(program: Program, leads: Lead[]): SourceLine | undefined {
  return rank(program, leads)[0]?.source;
}

/** A sentence that sends the student to the likeliest line, unless that is the one already named. */
export function pointAtSuspect(
  program: Program,
  leads: Lead[],
  named: SourceLine | undefined,
): string {
  const [best] = rank(program, leads);
  if (!best || sameLine(best.source, named)) return '';
  if (best.unfilled)
    return `${capitalised(best.lead.what)} is still the 0 of ${quoted(program, best.source)}: write the value there, or store it before it is used.`;
  return `${capitalised(best.lead.what)} goes back to ${quoted(program, best.source)}: check that line first.`;
}

function distinct(lines: (SourceLine | undefined)[]): SourceLine[] {
  return lines
    .filter((line) => line !== undefined)
    .filter((line, index, all) => all.findIndex((other) => sameLine(line, other)) === index);
}

export function findingOf(
  program: Program,
  { id, step }: Suspicion,
  explanation: Explanation,
): Finding {
  const { message, source, cited = [], leads = [] } = explanation;
  const ranked = rank(program, leads);
  const suspects = ranked.map((suspect) => suspect.source);
  const isOwn = (line: SourceLine): boolean => line.file === program.mainFile;
  const spokenOf = distinct(cited);
  const likeliest = distinct([
    source ?? suspects[0],
    ...spokenOf.filter(isOwn),
    ...suspects.slice(0, 2),
    ...spokenOf,
    ...suspects,
  ]);
  const definitions = ranked
    .slice(0, SUSPECTS_LOOKED_INTO)
    .map(
      ({ source: line, span }) =>
        (span && lineInMacro(program, span)) ?? constantsOf(program, line)[0],
    );
  const lines = distinct([
    ...likeliest.slice(0, LINES_BEFORE_DEFINITIONS),
    definitions.find(Boolean),
    ...likeliest,
    ...definitions,
  ]);
  return { id, message, source: lines[0], related: lines.slice(1, MOST_LINES), step };
}

/** Joins sentences, leaving out those that have nothing to say. */
export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
