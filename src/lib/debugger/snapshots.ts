import { PAGE_SIZE } from '../x86/page-entry';
import type { MachineSnapshot } from '../pc/machine';

/** The machine on arriving at a step, before any input of that step. */
export interface Checkpoint {
  readonly step: number;
  readonly state: MachineSnapshot;
}

const MOST_KEPT = 400;
const PAGE_BUDGET = (112 << 20) / PAGE_SIZE;
/** Programs set up their tables first, so searches for a write often end early in the run. */
const FIRST_INTERVAL = 4000;
const LEAST_INTERVAL = 250_000;
/** Copying a page into fresh memory costs over a thousand steps. This keeps it a small part of a run. */
const STEPS_PER_PAGE_COPIED = 10_000;
/** However much was copied, a replay from the last checkpoint must stay short. */
const LONGEST_PAUSE = 5_000_000;
/** Checkpoints this much older than the newest lie twice as far apart. */
const AGE_SCALE = 200_000_000;
const BOOKMARKS_KEPT = 4;

function pagesChanged(from: Checkpoint, to: Checkpoint): number {
  const before = from.state.memory.pages;
  const after = to.state.memory.pages;
  let count = 0;
  for (let page = 0; page < after.length; page++) if (before[page] !== after[page]) count++;
  return count;
}

/** Checkpoints along a run, thinned with age so that their memory is bounded. */
export class Snapshots {
  /** In order of step. `pages` counts those not shared with the one before. */
  private kept: (Checkpoint & { pages: number })[];
  /** Extra checkpoints near the steps that were visited last, so that stepping back is fast. */
  private bookmarks: Checkpoint[] = [];

  constructor(start: Checkpoint) {
    this.kept = [{ ...start, pages: 0 }];
  }

  get all(): readonly Checkpoint[] {
    return this.kept;
  }

  /** The step at which the next checkpoint should be taken. */
  get due(): number {
    const { step, pages } = this.kept[this.kept.length - 1];
    const least = Math.min(FIRST_INTERVAL + 2 * step, LEAST_INTERVAL);
    const pause = Math.min(pages * STEPS_PER_PAGE_COPIED, LONGEST_PAUSE);
    return step + Math.max(least, pause, Math.floor(step / MOST_KEPT));
  }

  add(checkpoint: Checkpoint): void {
    const { kept } = this;
    kept.push({ ...checkpoint, pages: pagesChanged(kept[kept.length - 1], checkpoint) });
    while (kept.length > 2 && this.overBudget) this.dropLeastUseful();
  }

  bookmark(checkpoint: Checkpoint): void {
    this.bookmarks = [...this.bookmarks.slice(1 - BOOKMARKS_KEPT), checkpoint];
  }

  /** The latest checkpoint that is not after `step`. */
  before(step: number): Checkpoint {
    let best: Checkpoint = this.kept.findLast((kept) => kept.step <= step) ?? this.kept[0];
    for (const mark of this.bookmarks) if (mark.step <= step && mark.step > best.step) best = mark;
    return best;
  }

  discardAfter(step: number): void {
    this.kept = this.kept.filter((checkpoint) => checkpoint.step <= step);
    this.bookmarks = this.bookmarks.filter((checkpoint) => checkpoint.step <= step);
  }

  private get overBudget(): boolean {
    const pages = this.kept.reduce((sum, checkpoint) => sum + checkpoint.pages, 0);
    return this.kept.length > MOST_KEPT || pages > PAGE_BUDGET;
  }

  /** Drops the one that leaves the smallest gap for its age. The first and the last stay. */
  private dropLeastUseful(): void {
    const { kept } = this;
    const newest = kept[kept.length - 1].step;
    const gapWithout = (index: number): number =>
      (kept[index + 1].step - kept[index - 1].step) / (AGE_SCALE + newest - kept[index].step);
    let dropped = 1;
    for (let index = 2; index < kept.length - 1; index++) {
      if (gapWithout(index) < gapWithout(dropped)) dropped = index;
    }
    kept.splice(dropped, 1);
    kept[dropped].pages = pagesChanged(kept[dropped - 1], kept[dropped]);
  }
}
