/**
 * An obstacle is a change that should make a fast route refuse, or only just not. Most are aimed at
 * one access that the run made before, so that they fall on the very byte where a guard decides.
 */
import type { Cpu } from '../../../../src/lib/cpu/cpu';
import type { Size } from '../../../../src/lib/cpu/state/registers';
import type { AccessEvent } from '../../../../src/lib/cpu/trace';
import type { Comparison, Run } from '../comparison';

export type Access = AccessEvent & { linear: number; physical: number };
/** Picks at random, or picks each option in turn: see `forEveryChoice`. */
export type Choose = <T>(options: readonly T[]) => T;

export interface Scene {
  comparison: Comparison;
  cpu: Cpu;
  /** The run that follows. An obstacle may change it. */
  run: Run;
  /** The access to aim at, and all those of the run, fetches included. */
  access: Access;
  accesses: Access[];
  choose: Choose;
  /** Writes memory, until the obstacle is taken away again. */
  write(address: number, size: Size, value: number): void;
}

export interface Obstacle {
  /** The accesses that it may be aimed at. Without this it is aimed at none, and concerns the whole run. */
  suits?(access: Access): boolean;
  place(scene: Scene): void;
}

export type Obstacles = Record<string, Obstacle>;

export const isFetch = ({ purpose }: Access) => purpose === 'fetch';
/** The processor's own access to a descriptor table or a TSS. */
export const isSystem = ({ segment }: Access) => segment === null;
export const isData = (access: Access) => !isFetch(access) && !isSystem(access);
/** Its segment can be given another base, and the code stays where it is. */
export const isMovable = ({ segment }: Access) => segment !== null && segment.register !== 'cs';
export const isPaged = ({ pages }: Access) => pages.length > 0;

/** Distances from the start of the access: the bytes at both of its ends, inside and outside. */
export function nearEnds({ choose, access }: Scene) {
  return choose([...new Set([-1, 0, access.size - 2, access.size - 1, access.size])]);
}

/** Calls `work` once for each way in which it can make its choices. */
export function forEveryChoice(work: (choose: Choose) => void) {
  const path: { index: number; count: number }[] = [];
  do {
    let depth = 0;
    work((options) => options[(path[depth++] ??= { index: 0, count: options.length }).index]);
    while (path.length > 0 && ++path.at(-1)!.index === path.at(-1)!.count) path.pop();
  } while (path.length > 0);
}
