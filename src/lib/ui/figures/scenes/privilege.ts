import {
  describeComparison,
  explainFailure,
  isPrivilegeCheck,
  levelOwner,
  operandName,
  ruleText,
} from '../../../cpu/rules/describe';
import {
  eventsOf,
  type CheckEvent,
  type DescriptorEvent,
  type CheckOperand,
  type SegmentView,
  type TraceEvent,
} from '../../../cpu/trace';
import { hex16 } from '../../../x86/hex';
import { indexOf, isNullSelector, rplOf } from '../../../x86/selector';
import type { Topic } from '../../lesson/topics';
import { tableOf } from '../inspection/segments';
import { HopList, UNREACHED, type Scene, type Sentences } from '../scene';
import { ownChecks } from './episodes';
import { entrySentence, faultAmong, faultSentence, faultText, placeText, upper } from './phrases';

/** A check that is drawn. Its levels appear at one hop, and are compared at the next. */
export interface LevelCheck {
  readonly check: CheckEvent;
  readonly levelsHop: number;
  readonly verdictHop: number;
}

export interface PrivilegeModel {
  readonly layout: 'privilege';
  readonly events: readonly TraceEvent[];
  /** The selector that is being used, when the step is about just one. */
  readonly selector: number | undefined;
  readonly descriptor: DescriptorEvent | undefined;
  readonly levelChecks: readonly LevelCheck[];
  /** Whether privilege is at stake: levels are compared, and not all of them are 0. */
  readonly hasRings: boolean;
  /** The instruction only asks about the descriptor, as LAR does. */
  readonly isQuery: boolean;
  /** What a register holds once it has taken the selector. */
  readonly load: SegmentView | undefined;
  readonly fault: CheckEvent | undefined;
  /** The ring that a transfer ends in. */
  readonly arrival: number | undefined;
  /** The result in a few words: the full label, and then a shorter one if there is any. */
  readonly outcome: readonly string[];
  readonly at: Record<'descriptor' | 'outcome', number>;
}

/** A task switch compares a dozen levels. The first few are drawn, and the one that failed. */
const MOST_LEVEL_CHECKS = 4;

/**
 * With `listedElsewhere`, another figure lists these checks, so this scene is main only if one faults.
 * Until a lesson has taught privilege, levels are compared in the drawing only if a comparison fails.
 */
export function privilegeScene(
  events: readonly TraceEvent[],
  listedElsewhere: boolean,
  untaught: readonly Topic[],
): Scene<PrivilegeModel> | undefined {
  const checks = ownChecks(events);
  const fault = faultAmong(checks);
  const descriptors = eventsOf(events, 'descriptor');
  const loads = eventsOf(events, 'segment-load');
  const direct = descriptors.length <= 1 && !events.some(({ kind }) => kind === 'interrupt');
  const descriptor = direct ? descriptors.at(0) : undefined;
  const selector = direct
    ? (descriptor?.selector ??
      selectorIn(fault) ??
      loads.find(({ how }) => how === 'null')?.after.selector)
    : undefined;
  const comparisons = checks.filter(
    (check) => isPrivilegeCheck(check) && !(check.passed && untaught.includes('privilege')),
  );
  if (selector === undefined && comparisons.length === 0) return undefined;

  const list = new HopList();
  const at = { descriptor: UNREACHED, outcome: UNREACHED };
  const transfer = eventsOf(events, 'transfer').at(-1);
  const hasRings = comparisons.some(({ left, right }) =>
    [...left, right].some(({ value }) => value > 0 || transfer?.to.cpl),
  );
  const decisive = fault ?? checks.find(({ passed }) => !passed);
  // Comparisons of 0 with 0 are drawn only if there is no selector to follow.
  const others = (hasRings || selector === undefined ? comparisons : [])
    .filter((check) => check !== decisive)
    .slice(0, MOST_LEVEL_CHECKS - (decisive ? 1 : 0));
  const drawn = checks.filter((check) => check === decisive || others.includes(check));
  let listed = 0;
  const upTo = (check: CheckEvent | undefined, inclusive = false): CheckEvent[] => {
    const end = check ? checks.indexOf(check) + Number(inclusive) : checks.length;
    return checks.slice(listed, (listed = end));
  };

  if (selector !== undefined) list.add(selectorSentence(selector));
  if (descriptor) at.descriptor = list.add(entrySentence(descriptor, hasRings), upTo(drawn[0]));
  const levelChecks = drawn.map((check) => {
    const levelsHop = isPrivilegeCheck(check)
      ? list.add(
          [
            levelsSentence(check),
            hasRings &&
              check === drawn[0] &&
              'A smaller number is nearer the centre, and more privileged.',
          ],
          upTo(check),
        )
      : UNREACHED;
    return { check, levelsHop, verdictHop: list.add(verdictSentences(check), upTo(check, true)) };
  });
  const isQuery = descriptors.some(({ role }) => role === 'query');
  const outcome = fault ? faultText(fault) : outcomeOf(events, checks, isQuery);
  at.outcome = fault ? list.hops.length - 1 : list.add(`${outcome}.`, upTo(undefined));

  const load = selector !== undefined && !fault && loads.length === 1 ? loads[0].after : undefined;
  const labels =
    transfer && !fault
      ? [outcome, `On to ${placeText(transfer.to)}, in ring ${transfer.to.cpl}`]
      : [outcome];
  const model = {
    layout: 'privilege',
    events,
    selector,
    descriptor,
    levelChecks,
    hasRings,
    isQuery,
    load,
    fault,
    arrival: transfer?.to.cpl,
    outcome: load ? [`${upper(load.register)} is loaded`] : labels,
    at,
  } as const;
  const title = selector === undefined ? 'Privilege' : `Selector ${hex16(selector)}`;
  const refused = fault !== undefined && isPrivilegeCheck(fault);
  const isRoutine =
    selector === undefined && descriptors.length === 0 && checks.every(({ passed }) => passed);
  return {
    figure: 'privilege',
    title,
    rank: refused || !(listedElsewhere || isRoutine) ? 'main' : 'side',
    hops: list.hops,
    model,
  };
}

function selectorIn(check: CheckEvent | undefined): number | undefined {
  return check && [...check.left, ...check.context].find(({ id }) => id === 'selector')?.value;
}

function selectorSentence(selector: number): string {
  const value = hex16(selector);
  if (isNullSelector(selector)) return `Selector ${value} is null: it names no descriptor.`;
  return `Selector ${value} asks for entry ${indexOf(selector)} of the ${upper(tableOf(selector))}, with RPL ${rplOf(selector)}.`;
}

/** `CPL`, `DPL of the data segment`. */
function levelName(operand: CheckOperand): string {
  const name = operandName(operand);
  const role = operand.level?.role;
  return role === 'dpl' || role === 'rpl' ? `${name} of the ${levelOwner(operand)}` : name;
}

function levelsSentence({ left, right }: CheckEvent): string {
  const [first, second, third] = [...left, right].map((operand) => ({
    name: levelName(operand),
    value: operand.value,
  }));
  if (third)
    return `The ${first.name} is ${first.value}, the ${second.name} is ${second.value} and the ${third.name} is ${third.value}.`;
  return right.level?.role === 'required'
    ? `The ${first.name} is ${first.value} and ring ${right.value} is required.`
    : `The ${first.name} is ${first.value} and the ${second.name} is ${second.value}.`;
}

function verdictSentences(check: CheckEvent): Sentences {
  if (check.fault) return faultSentence(check);
  if (!isPrivilegeCheck(check)) return explainFailure(check.rule);
  const comparison = describeComparison(check);
  return check.passed
    ? [ruleText(check.rule).sentence, `Here ${comparison} holds.`]
    : [explainFailure(check.rule), `Here ${comparison} does not hold.`];
}

/** A whole sentence without its full stop, since the drawing shows it as a label too. */
function outcomeOf(
  events: readonly TraceEvent[],
  checks: readonly CheckEvent[],
  isQuery: boolean,
): string {
  const transfer = eventsOf(events, 'transfer').at(-1);
  if (transfer) return `Control passes to ${placeText(transfer.to)}, in ring ${transfer.to.cpl}`;
  const load = eventsOf(events, 'segment-load').at(-1);
  const name = load && upper(load.after.register);
  if (load?.how === 'null') return `${name} takes it, and faults only when it is used`;
  if (load) return `${name} takes the selector, and a copy of the descriptor`;
  if (events.some(({ kind }) => kind === 'exception')) return 'This check raises nothing';
  if (eventsOf(events, 'bitmap').some(({ bitmap }) => bitmap === 'io'))
    return 'The I/O bitmap opens the port';
  const allPassed = checks.every(({ passed }) => passed);
  if (isQuery) return `No exception: the answer is ZF = ${Number(allPassed)}`;
  return allPassed ? 'The instruction may run' : 'No exception is raised';
}
