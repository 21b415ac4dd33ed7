import { eventsOf, type AccessEvent, type CheckEvent, type TraceEvent } from '../../cpu/trace';
import type { Session } from '../../debugger/session';
import type { StepTrace } from '../../debugger/step-trace';
import type { Topic } from '../lesson/topics';
import { STATE_FIGURES, type FigureId } from './figure-ids';
import type { Scene } from './scene';
import { bitmapScene } from './scenes/bitmap';
import { episodesOf, ownChecks } from './scenes/episodes';
import { ladderScene } from './scenes/fault-ladder';
import { gateScene } from './scenes/gate';
import { familyOf, instructionScene, type InstructionStep } from './scenes/instruction';
import { irqScene } from './scenes/irq';
import { faultAmong, faultSentence } from './scenes/phrases';
import { privilegeScene } from './scenes/privilege';
import { stacksScene } from './scenes/stacks';
import { stateScene } from './scenes/state';
import { taskScene } from './scenes/task-switch';
import { paragraphScene, translationScenes, type AccessContext } from './scenes/translation';

/** Two are enough for the read and the write of MOVS. Further accesses, as of PUSHA, go in the menu. */
const MOST_MAIN_ACCESSES = 2;
const RANKS: readonly Scene['rank'][] = ['detail', 'side', 'main'];

/**
 * The scenes of the step about to run. They are limited to the pinned figure if there is one, or else
 * to the allowed figures. The main scenes come last, in the order in which they happen. If there is
 * any scene, at least one is main.
 */
export function scenesOf(
  trace: StepTrace,
  session: Session,
  allowed?: readonly FigureId[],
  pinned?: FigureId,
  untaught: readonly Topic[] = [],
): Scene[] {
  const figures = pinned ? [pinned] : allowed;
  const isWanted = (scene: Scene | undefined): scene is Scene =>
    scene !== undefined && (figures?.includes(scene.figure) ?? true);
  const [instruction, ...deliveries] = episodesOf(trace.events);
  const protectedMode = session.machine.cpu.mode !== 'real';
  const irqs = trace.pcEvents.filter((event) => event.kind === 'irq');
  const states = STATE_FIGURES.map((figure) => stateScene(figure, trace.events, session)).filter(
    ({ figure, rank }) => rank === 'main' || figures?.includes(figure),
  );
  // A change that the delivery of a fault makes must be shown after the fault.
  const late = states.filter(({ rank }) => rank === 'main' && deliveries.length > 0);
  const executed = instruction.find((event) => event.kind === 'instruction');
  const pictured = !pinned || pinned === 'instruction' ? executed : undefined;
  const parts = episodeScenes({ events: instruction, session, untaught });
  const own = [
    ...irqs.map((event) => irqScene(event, protectedMode)),
    ...(pictured ? parts : withEveryCheck(parts, instruction)),
    ...states.filter((scene) => !late.includes(scene)),
  ].filter(isWanted);
  const aftermath = [
    ladderScene(trace.events),
    ...deliveries.flatMap((events) =>
      withEveryCheck(episodeScenes({ events, session, untaught }), events),
    ),
    ...late,
  ]
    .filter(isWanted)
    .map((scene): Scene => ({
      ...scene,
      rank: scene.rank === 'main' ? 'main' : 'detail',
      aftermath: true,
    }));
  // If no allowed figure has a scene, a lesson shows the translation, which every step has.
  const isEmpty =
    own.length + aftermath.length === 0 && !(executed && figures?.includes('instruction'));
  if (isEmpty && !pinned && allowed?.length && !allowed.includes('translation'))
    return scenesOf(trace, session, [...allowed, 'translation'], undefined, untaught);

  const ordered = startingAt(figures?.[0], own);
  const step = pictured && {
    executed: pictured,
    events: instruction,
    checks: checksOfInstruction(parts, instruction),
    bits: trace.bits,
    untaught,
  };
  const told = step ? withInstruction(ordered, step, figures) : withMainScene(ordered, figures);
  const scenes = withMainScene([...told, ...aftermath], figures);
  return scenes.sort((a, b) => RANKS.indexOf(a.rank) - RANKS.indexOf(b.rank));
}

/** The index of the scene to show first. */
export function leadScene(scenes: readonly Scene[]): number {
  return Math.max(
    0,
    scenes.findIndex(({ rank }) => rank === 'main'),
  );
}

/** Makes the scene of the wanted figure the first main one. Earlier main scenes become side scenes. */
function startingAt(wanted: FigureId | undefined, scenes: Scene[]): Scene[] {
  const start = scenes.findIndex(
    ({ figure, rank }) => figure === wanted && (rank === 'main' || figure === 'privilege'),
  );
  return scenes.map((scene, index) => {
    if (index === start) return { ...scene, rank: 'main' };
    return index < start && scene.rank === 'main' ? { ...scene, rank: 'side' } : scene;
  });
}

/** If no scene is main, promotes one: that of the lesson's first figure, or else the last side scene. */
function withMainScene(scenes: Scene[], figures: readonly FigureId[] = []): Scene[] {
  if (scenes.some(({ rank }) => rank === 'main')) return scenes;
  const first = figures.find((id) => scenes.some(({ figure }) => figure === id));
  const named = scenes.filter(({ figure }) => figure === (first ?? figure));
  const lead = named.findLast(({ rank }) => rank === 'side') ?? named[0];
  return scenes.map((scene) => (scene === lead ? { ...scene, rank: 'main' } : scene));
}

/**
 * Adds the picture of the instruction. It leads if the lesson puts it first, if there is nothing else
 * to show but the fetch, or if the instruction only pushes or pops and the lesson is not about
 * translation. It comes last if it must tell of a fault that no other scene does. Otherwise it has a tab.
 */
function withInstruction(
  scenes: Scene[],
  step: InstructionStep,
  figures: readonly FigureId[] = [],
): Scene[] {
  const { instruction, after } = step.executed;
  if (figures[0] === 'instruction') return [instructionScene(step, 'main'), ...scenes];
  const others = withMainScene(scenes, figures);
  const mains = others.filter(({ rank }) => rank === 'main');
  const accesses = mains.map(({ model }) =>
    model.layout === 'translation' ? model.access : undefined,
  );
  const isOfTranslation = figures[0] === 'translation';
  if (accesses.every((access) => access?.purpose === 'fetch')) {
    // A fetch that walks the page tables is worth watching in a lesson on translation.
    const walks = accesses.some((access) => access?.pages.some(({ tlb }) => tlb !== 'hit'));
    return [...(walks && isOfTranslation ? others : scenes), instructionScene(step, 'main')];
  }
  if (after && familyOf(instruction) === 'stack' && !isOfTranslation && accesses.every(Boolean))
    return [instructionScene(step, 'main'), ...others];
  const isTold = after || mains.some(({ hops }) => hops.some(({ checks }) => faultAmong(checks)));
  return [...others, instructionScene(step, isTold ? 'side' : 'main')];
}

/** The checks of an episode that none of its scenes lists. */
function unlistedChecks(scenes: readonly Scene[], events: readonly TraceEvent[]): CheckEvent[] {
  const listed = new Set<CheckEvent>();
  for (const { hops } of scenes)
    for (const { checks } of hops) for (const check of checks) listed.add(check);
  return ownChecks(events).filter((check) => !listed.has(check));
}

/** The picture of an instruction takes the unlisted checks, and its exception wherever else that is told. */
function checksOfInstruction(
  scenes: readonly Scene[],
  events: readonly TraceEvent[],
): CheckEvent[] {
  const raised = eventsOf(events, 'exception').map(({ check }) => check);
  return [...new Set([...unlistedChecks(scenes, events), ...raised])];
}

/** Puts the unlisted checks into an extra hop of the first scene, for an episode with no other place for them. */
function withEveryCheck(scenes: Scene[], events: readonly TraceEvent[]): Scene[] {
  const checks = unlistedChecks(scenes, events);
  if (checks.length === 0 || scenes.length === 0) return scenes;
  const fault = faultAmong(checks);
  const narration = fault ? faultSentence(fault) : 'The instruction then makes checks of its own.';
  return scenes.with(0, { ...scenes[0], hops: [...scenes[0].hops, { narration, checks }] });
}

function episodeScenes(context: AccessContext): Scene[] {
  const { events, session, untaught } = context;
  const gate = gateScene(events, untaught);
  const bitmap = bitmapScene(events);
  const task = taskScene(events);
  const stacks = stacksScene(events);
  const hasRings = session.machine.cpu.mode !== 'real';
  const privilege = hasRings
    ? privilegeScene(events, Boolean(gate ?? bitmap ?? task), untaught)
    : undefined;
  const paragraphs = eventsOf(events, 'segment-load').filter(({ how }) => how === 'paragraph');
  const paragraph =
    paragraphs.length === 1 && !gate ? paragraphScene(paragraphs[0], untaught) : undefined;
  const effects = [bitmap, gate, task, privilege, stacks, paragraph].filter(
    (scene) => scene !== undefined,
  );

  let operands = 0;
  const rankOf = (access: AccessEvent): Scene['rank'] => {
    if (faultAmong(access.checks)) return 'main';
    if (access.purpose === 'fetch') return 'side';
    const isOperand = access.purpose === 'data' || (access.purpose === 'stack' && !stacks);
    return isOperand && operands++ < MOST_MAIN_ACCESSES ? 'main' : 'detail';
  };
  const accesses = eventsOf(events, 'access').flatMap((access) =>
    translationScenes(access, context, rankOf(access)),
  );
  return [
    ...accesses.filter(({ model }) => !model.fault),
    ...effects,
    ...accesses.filter(({ model }) => model.fault),
  ];
}
