import { eventsOf, type AccessEvent, type TraceEvent } from '../../cpu/trace';
import type { Session } from '../../debugger/session';
import type { StepTrace } from '../../debugger/step-trace';
import { STATE_FIGURES, type FigureId } from './figure-ids';
import type { Scene } from './scene';
import { bitmapScene } from './scenes/bitmap';
import { episodesOf } from './scenes/episodes';
import { ladderScene } from './scenes/fault-ladder';
import { gateScene } from './scenes/gate';
import { irqScene } from './scenes/irq';
import { faultAmong } from './scenes/phrases';
import { privilegeScene } from './scenes/privilege';
import { stacksScene } from './scenes/stacks';
import { stateScene } from './scenes/state';
import { taskScene } from './scenes/task-switch';
import { paragraphScene, translationScenes } from './scenes/translation';

/** MOVS shows its read and its write; the rest of a PUSHA goes in the menu. */
const MOST_MAIN_ACCESSES = 2;
const RANKS: readonly Scene['rank'][] = ['detail', 'side', 'main'];

/**
 * The scenes of the step about to run, of the pinned figure, the allowed ones, or all. The main
 * scenes come last, in the order of the story, and there is one whenever there is any scene at all.
 */
export function scenesOf(
  trace: StepTrace,
  session: Session,
  allowed?: readonly FigureId[],
  pinned?: FigureId,
): Scene[] {
  const figures = pinned ? [pinned] : allowed;
  const [instruction, ...deliveries] = episodesOf(trace.events);
  const protectedMode = session.machine.cpu.mode !== 'real';
  const own = episodeScenes(instruction, session);
  const ladder = ladderScene(trace.events);
  const aftermath = [ladder, ...deliveries.flatMap((events) => episodeScenes(events, session))]
    .filter((scene) => scene !== undefined)
    .map((scene) => ({ ...scene, aftermath: true }));
  const irqs = trace.pcEvents.filter((event) => event.kind === 'irq');
  const states = STATE_FIGURES.map((figure) => stateScene(figure, trace.events, session)).filter(
    ({ figure, rank }) => rank === 'main' || figures?.includes(figure),
  );
  const scenes = [
    ...irqs.map((event) => irqScene(event, protectedMode)),
    ...own,
    ...aftermath,
    ...states.map((scene) => ({ ...scene, aftermath: ladder && scene.rank === 'main' })),
  ].filter(({ figure }) => figures?.includes(figure) ?? true);
  return withLead(scenes, figures).sort((a, b) => RANKS.indexOf(a.rank) - RANKS.indexOf(b.rank));
}

/** The index of the scene to bring forward. */
export function leadScene(scenes: readonly Scene[]): number {
  return Math.max(
    0,
    scenes.findIndex(({ rank }) => rank === 'main'),
  );
}

/** With nothing else to tell, the figure that a lesson names first leads, or else the fetch. */
function withLead(scenes: Scene[], figures: readonly FigureId[] = []): Scene[] {
  if (scenes.some(({ rank }) => rank === 'main')) return scenes;
  const first = figures.find((id) => scenes.some(({ figure }) => figure === id));
  const lead = scenes.find(({ figure }) => figure === first) ?? scenes[0];
  return scenes.map((scene) => (scene === lead ? { ...scene, rank: 'main' } : scene));
}

function episodeScenes(events: readonly TraceEvent[], session: Session): Scene[] {
  const gate = gateScene(events);
  const bitmap = bitmapScene(events);
  const task = taskScene(events);
  const stacks = stacksScene(events);
  let privilege = privilegeScene(events);
  // A figure that already lists these checks leaves the rings as a second look, unless they refused.
  if (privilege && (gate || bitmap || task) && !privilege.model.fault) {
    privilege = { ...privilege, rank: 'side' };
  }
  const paragraphs = eventsOf(events, 'segment-load').filter(({ how }) => how === 'paragraph');
  const paragraph = paragraphs.length === 1 && !gate ? paragraphScene(paragraphs[0]) : undefined;
  const story = [bitmap, gate, task, privilege, stacks, paragraph].filter(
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
    translationScenes(access, session, rankOf(access)),
  );
  return [
    ...accesses.filter(({ model }) => !model.fault),
    ...story,
    ...accesses.filter(({ model }) => model.fault),
  ];
}
