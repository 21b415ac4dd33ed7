/** Says which hop of a step is shown, and finds that hop again among scenes that may have changed. */
import type { Scene } from '../figures/scene';
import type { HopAddress } from './format';

type Position = Pick<HopAddress, 'figure' | 'scene' | 'hop' | 'hops'>;

export interface FoundHop {
  sceneIndex: number;
  /** From 0. */
  hop: number;
  /** Whether the scene is still there, with as many hops as it had. */
  isSame: boolean;
}

/** `hop` counts from 0, as in the view. */
export function describeHop(scenes: readonly Scene[], scene: Scene, hop: number): Position {
  const { figure, hops } = scene;
  return {
    figure,
    scene: scenes.filter((each) => each.figure === figure).indexOf(scene) + 1,
    hop: Math.min(hop + 1, hops.length),
    hops: hops.length,
  };
}

/** Undefined if the step has no scene of that figure. A last hop stays the last one. */
export function findHop(scenes: readonly Scene[], wanted: Position): FoundHop | undefined {
  const candidates = scenes.filter(({ figure }) => figure === wanted.figure);
  const scene = candidates.at(Math.min(wanted.scene, candidates.length) - 1);
  if (!scene) return undefined;
  const hops = scene.hops.length;
  return {
    sceneIndex: scenes.indexOf(scene),
    hop: (wanted.hop === wanted.hops ? hops : Math.min(wanted.hop, hops)) - 1,
    isSame: hops === wanted.hops && wanted.scene <= candidates.length,
  };
}
