/** From something noticed in a run to a finding that cites a few lines. */
import { type ProgramSymbol, sameLine, type SourceLine, type Span } from '../assembler/program';
import type { DebugInfo } from '../debugger/debug-info';
import type { FlowRole } from './flow';
import { sameSubject, subjectLabel } from './lead-subjects';
import type { Lead } from './leads';
import type { ValueOrigin } from './origins';
import type { Finding } from './report';
import { constantsOf, continuationOf, lineInMacro, quotedStatement } from './source-lines';
import { capitalised, lineName, lineText, quoted } from './wording';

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
const ROLE_WEIGHTS: Record<FlowRole, number> = {
  adjusted: 1,
  made: 0.98,
  computed: 0.6,
  blank: 0.35,
  copied: 0.45,
  placed: 0.65,
  kept: 0,
  marked: 0,
};
/** Of two data lines that made a value, the one that still holds zeros is the likelier. */
const UNFILLED = 1;
const DECAY_PER_WRITE = 0.85;
/** Included files mostly hold set-up code, which has worked for other programs. */
const INCLUDED = 0.4;
/**
 * A line's mistake may lie in the macro that it calls, on its second half, or in a constant that
 * it names.
 */
const IN_MACRO = 0.8;
const CONTINUED = 0.8;
const IN_CONSTANT = 0.55;
/** `$ - table` keeps itself right. */
const IN_MEASURED_CONSTANT = 0.3;
const MEASURED = /(equ|=) \$ ?- ?[\w.@?]+$/i;
/** A data line may name a constant for another of its fields. */
const IN_OTHER_FIELD = 0.2;
const SUSPECTS_LOOKED_INTO = 8;
/** A second line is named if it is at least this likely, against the first. */
const WORTH_NAMING = 0.6;

interface Suspect {
  source: SourceLine;
  lead: Lead;
  unfilled?: boolean;
  span?: Span;
  value?: number;
  score: number;
}

function suspectsOf(debugInfo: DebugInfo, lead: Lead): Suspect[] {
  const scoreOf = ({ role, depth, source, unfilled }: ValueOrigin): number =>
    lead.weight *
    (unfilled ? UNFILLED : ROLE_WEIGHTS[role]) *
    DECAY_PER_WRITE ** depth *
    (debugInfo.isUserCode(source) ? 1 : INCLUDED);
  return lead.origins
    .flatMap((origin) =>
      origin.source
        ? [
            {
              source: origin.source,
              lead,
              unfilled: origin.unfilled,
              span: origin.span,
              value: origin.value,
              score: scoreOf(origin),
            },
          ]
        : [],
    )
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
}

/** Each lead's best line counts double, so that one long trail does not crowd out the others. */
function rank(debugInfo: DebugInfo, leads: Lead[]): Suspect[] {
  return leads
    .flatMap((lead) =>
      suspectsOf(debugInfo, lead).map((suspect, index) =>
        index ? suspect : { ...suspect, score: suspect.score * 2 },
      ),
    )
    .sort((a, b) => b.score - a.score);
}

export function likeliestLine(debugInfo: DebugInfo, leads: Lead[]): SourceLine | undefined {
  return rank(debugInfo, leads)[0]?.source;
}

/** Sentences that send the student to the likeliest lines, other than the one already named. */
export function pointAtSuspect(
  debugInfo: DebugInfo,
  leads: Lead[],
  named: SourceLine | undefined,
): string {
  const [best, ...others] = rank(debugInfo, leads);
  if (!best) return '';
  const { lead, source } = best;
  if (lead.says) return lead.says;
  const line = quotedStatement(debugInfo, source, best.span);
  const first = best.unfilled
    ? `${capitalised(subjectLabel(lead.what))} is still the 0 of ${line}: write the value there, or store it before it is used.`
    : `${capitalised(subjectLabel(lead.what))} goes back to ${line}: check that line first.`;
  const second = others.find(
    (other) => !sameLine(other.source, source) && !sameLine(other.source, named),
  );
  const isWorthNaming =
    second &&
    second.score >= best.score * WORTH_NAMING &&
    (second.lead.weight >= WORTH_NAMING || second.lead.remedy);
  const constant = constantsOf(debugInfo, source).find(({ value }) => value === best.value);
  const advice = sentences(
    !sameLine(source, named) && first,
    constant && `It takes that from \`${constant.name}\` on ${lineName(debugInfo, constant)}.`,
    lead.remedy,
  );
  return sentences(
    advice,
    isWorthNaming &&
      `If ${advice ? 'that' : lineName(debugInfo, named)} is as you meant it, look at ${quoted(debugInfo, second.source)}${sameSubject(second.lead.what, lead.what) ? '' : `, for ${subjectLabel(second.lead.what)}`}.`,
  );
}

/** The lines that stand behind a suspect without being steps of the run. */
function definitionsOf(
  debugInfo: DebugInfo,
  { source, span, value, score }: Suspect,
): { source: SourceLine; score: number }[] {
  const inMacro = span && lineInMacro(debugInfo, span);
  const continued = continuationOf(debugInfo, source);
  const constants = [source, ...continued, ...(inMacro ? [inMacro] : [])].flatMap((line) =>
    constantsOf(debugInfo, line),
  );
  const weightOf = (constant: ProgramSymbol): number => {
    if (value !== undefined && Math.abs((constant.value & 0xffff) - value) > 1)
      return IN_OTHER_FIELD;
    return MEASURED.test(lineText(debugInfo, constant)) ? IN_MEASURED_CONSTANT : IN_CONSTANT;
  };
  return [
    ...(inMacro ? [{ source: inMacro, score: score * IN_MACRO }] : []),
    ...continued.map((line) => ({ source: line, score: score * CONTINUED })),
    ...constants.map((constant) => ({
      source: { file: constant.file, line: constant.line },
      score: score * weightOf(constant),
    })),
  ];
}

function distinct(lines: (SourceLine | undefined)[]): SourceLine[] {
  return lines
    .filter((line) => line !== undefined)
    .filter((line, index, all) => all.findIndex((other) => sameLine(line, other)) === index);
}

export function findingOf(
  debugInfo: DebugInfo,
  { id, step }: Pick<Suspicion, 'id' | 'step'>,
  explanation: Explanation,
): Finding {
  const { message, source, cited = [], leads = [] } = explanation;
  const ranked = rank(debugInfo, leads);
  const suspects = ranked.map((suspect) => suspect.source);
  const spokenOf = distinct(cited);
  const definitions = ranked
    .slice(0, SUSPECTS_LOOKED_INTO)
    .flatMap((suspect) => definitionsOf(debugInfo, suspect));
  const all = [...ranked, ...definitions].sort((a, b) => b.score - a.score);
  const lines = distinct([
    source ?? suspects[0],
    ...spokenOf.filter((line) => debugInfo.isUserCode(line)),
    ...suspects.slice(0, 2),
    ...spokenOf,
    ...all.map((suspect) => suspect.source),
  ]);
  const parts = { message, happened: message, advice: '', why: '' };
  const related = lines.slice(1, MOST_LINES);
  return { id, confidence: 'possible', ...parts, source: lines[0], related, step, address: 0 };
}

/** Joins sentences, leaving out those that have nothing to say. */
export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
