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
  const own = [
    ...irqs.map((event) => irqScene(event, protectedMode)),
    ...episodeScenes({ events: instruction, session, untaught }),
    ...states.filter((scene) => !late.includes(scene)),
  ].filter(isWanted);
  const aftermath = [
    ladderScene(trace.events),
    ...deliveries.flatMap((events) => episodeScenes({ events, session, untaught })),
    ...late,
  ]
    .filter(isWanted)
    .map((scene): Scene => ({
      ...scene,
      rank: scene.rank === 'main' ? 'main' : 'detail',
      aftermath: true,
    }));
  const scenes = withMainScene(
    [...withMainScene(startingAt(figures?.[0], own), figures), ...aftermath],
    figures,
  );
  // If no allowed figure has a scene, a lesson shows the translation, which every instruction has.
  const fallsBack = scenes.length === 0 && !pinned && allowed?.length;
  if (fallsBack) return scenesOf(trace, session, undefined, 'translation', untaught);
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

/** Puts the checks that no scene lists into an extra hop of the first scene, which is the fetch. */
function withEveryCheck(scenes: Scene[], events: readonly TraceEvent[]): Scene[] {
  const listed = new Set<CheckEvent>();
  for (const { hops } of scenes)
    for (const { checks } of hops) for (const check of checks) listed.add(check);
  const checks = ownChecks(events).filter((check) => !listed.has(check));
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
  const scenes = [
    ...accesses.filter(({ model }) => !model.fault),
    ...effects,
    ...accesses.filter(({ model }) => model.fault),
  ];
  return withEveryCheck(scenes, events);
}
