import {
  describeComparison,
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
  type TraceEvent,
} from '../../../cpu/trace';

import { hex16 } from '../../../x86/hex';
import { indexOf, isNullSelector, rplOf } from '../../../x86/selector';
import { tableOf } from '../inspection/segments';
import { NEVER, Story, type Scene } from '../scene';
import { ownChecks } from './episodes';
import {
  capitalised,
  entrySentence,
  faultAmong,
  faultSentence,
  faultText,
  placeText,
  upper,
} from './phrases';

/** One comparison: its levels appear on the rings at one hop and move into it at the next. */
export interface Weighing {
  readonly check: CheckEvent;
  readonly gathered: number;
  readonly judged: number;
}

export interface PrivilegeModel {
  readonly layout: 'privilege';
  readonly events: readonly TraceEvent[];
  /** The selector that is being used, when the step is about just one. */
  readonly selector: number | undefined;
  readonly descriptor: DescriptorEvent | undefined;
  readonly weighings: readonly Weighing[];
  readonly fault: CheckEvent | undefined;
  /** The ring that a transfer ends in. */
  readonly arrival: number | undefined;
  /** What came of it, in a few words. */
  readonly outcome: string;
  readonly at: Record<'descriptor' | 'outcome', number>;
}

/** A task switch compares a dozen levels. The first few are drawn, and the one that failed. */
const MOST_WEIGHINGS = 4;

/** `toldElsewhere`: another figure lists these checks, so the rings are a second look unless they refuse. */
export function privilegeScene(
  events: readonly TraceEvent[],
  toldElsewhere: boolean,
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
  if (selector === undefined && !checks.some(isPrivilegeCheck)) return undefined;

  const story = new Story();
  const at = { descriptor: NEVER, outcome: NEVER };
  const candidates = checks.filter((check) => isPrivilegeCheck(check) || check === fault);
  const decisive = fault ?? candidates.find(({ passed }) => !passed);
  const others = candidates
    .filter((check) => check !== decisive)
    .slice(0, MOST_WEIGHINGS - (decisive ? 1 : 0));
  const weighed = candidates.filter((check) => check === decisive || others.includes(check));
  let told = 0;
  const upTo = (check: CheckEvent | undefined, inclusive = false): CheckEvent[] => {
    const end = check ? checks.indexOf(check) + Number(inclusive) : checks.length;
    return checks.slice(told, (told = end));
  };

  if (selector !== undefined) story.tell(selectorSentence(selector));
  if (descriptor) at.descriptor = story.tell(entrySentence(descriptor), upTo(weighed[0]));
  const weighings = weighed.map((check) => {
    const gathered = isPrivilegeCheck(check)
      ? story.tell(levelsSentence(check, check === weighed[0]), upTo(check))
      : NEVER;
    return { check, gathered, judged: story.tell(verdictSentence(check), upTo(check, true)) };
  });
  const outcome = fault ? faultText(fault) : outcomeOf(events, checks);
  at.outcome = fault ? story.hops.length - 1 : story.tell(`${outcome}.`, upTo(undefined));

  const loaded = selector !== undefined && loads.length === 1 && upper(loads[0].after.register);
  const model = {
    layout: 'privilege',
    events,
    selector,
    descriptor,
    weighings,
    fault,
    arrival: eventsOf(events, 'transfer').at(-1)?.to.cpl,
    outcome,
    at,
  } as const;
  const title = selector === undefined ? 'Privilege' : `Selector ${hex16(selector)}`;
  const refused = fault !== undefined && isPrivilegeCheck(fault);
  const isRoutine =
    selector === undefined && descriptors.length === 0 && checks.every(({ passed }) => passed);
  return {
    figure: 'privilege',
    title,
    rank: refused || !(toldElsewhere || isRoutine) ? 'main' : 'side',
    hops: story.hops,
    model: { ...model, outcome: loaded && !fault ? `${loaded} is loaded` : outcome },
  };
}

function selectorIn(check: CheckEvent | undefined): number | undefined {
  return check && [...check.left, ...check.context].find(({ id }) => id === 'selector')?.value;
}

function selectorSentence(selector: number): string {
  const subject = `Selector ${hex16(selector)}`;
  if (isNullSelector(selector)) return `${subject} is null: it names no descriptor.`;
  return `${subject} asks for entry ${indexOf(selector)} of the ${upper(tableOf(selector))}, with RPL ${rplOf(selector)}.`;
}

function levelPhrase(operand: CheckOperand): string {
  const { value, level } = operand;
  if (level?.role === 'required') return `ring ${value} is required`;
  const owned = level?.role === 'dpl' || level?.role === 'rpl';
  return `the ${operandName(operand)}${owned ? ` of the ${levelOwner(operand)}` : ''} is ${value}`;
}

function levelsSentence({ left, right }: CheckEvent, isFirst: boolean): string {
  const phrases = [...left, right].map(levelPhrase);
  const list = `${phrases.slice(0, -1).join(', ')} and ${phrases.at(-1)}`;
  const key = isFirst ? ' A smaller number is nearer the centre, and more privileged.' : '';
  return `${capitalised(list)}.${key}`;
}

function verdictSentence(check: CheckEvent): string {
  if (check.fault) return faultSentence(check);
  const holds = check.passed ? 'holds' : 'does not hold';
  return `${ruleText(check.rule).sentence} Here ${describeComparison(check)} ${holds}.`;
}

function outcomeOf(events: readonly TraceEvent[], checks: readonly CheckEvent[]): string {
  const transfer = eventsOf(events, 'transfer').at(-1);
  if (transfer) return `Control passes to ${placeText(transfer.to)}, in ring ${transfer.to.cpl}`;
  const load = eventsOf(events, 'segment-load').at(-1);
  const name = load && upper(load.after.register);
  if (load?.how === 'null') return `${name} takes it, and faults only when it is used`;
  if (load) return `${name} takes the selector, and its hidden cache a copy of the descriptor`;
  if (events.some(({ kind }) => kind === 'exception')) return 'This check raises nothing';
  if (eventsOf(events, 'bitmap').some(({ bitmap }) => bitmap === 'io'))
    return 'The I/O bitmap opens the port';
  const allPassed = checks.every(({ passed }) => passed);
  const isQuery = eventsOf(events, 'descriptor').some(({ role }) => role === 'query');
  if (isQuery) return `No exception: the answer is ZF = ${Number(allPassed)}`;
  return allPassed ? 'The instruction may run' : 'No exception is raised';
}
