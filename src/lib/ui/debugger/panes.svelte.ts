/** The parts of the debugger that can be folded or enlarged, with their names. */
export const PANE_NAMES = {
  program: 'Program',
  registers: 'Registers',
  state: 'State',
  figure: 'Figure',
} as const;

export type PaneId = keyof typeof PANE_NAMES;

/** How the student has divided the debugger's room among its panes. */
export class Panes {
  /** The panes that the debugger has at its present width. */
  present = $state.raw<readonly PaneId[]>([]);
  /** The part of the height that the panels take, in percent, once the splitter has been moved. */
  share = $state<number>();
  #folded = $state.raw<readonly PaneId[]>([]);
  /** What was folded before a pane was enlarged. */
  #foldedBefore: readonly PaneId[] = [];

  /** If the only open pane goes, as it may in a narrower window, the others show again. */
  readonly #open = $derived.by(() => {
    const open = this.present.filter((pane) => !this.#folded.includes(pane));
    return open.length > 0 ? open : this.present;
  });

  isFolded(pane: PaneId): boolean {
    return this.present.includes(pane) && !this.#open.includes(pane);
  }

  /** Whether it is the only open pane. */
  isEnlarged(pane: PaneId): boolean {
    return this.#open.length === 1 && this.#open[0] === pane;
  }

  fold(pane: PaneId): void {
    this.#foldedBefore = [];
    this.#folded = this.present.filter((other) => other === pane || this.isFolded(other));
  }

  unfold(pane: PaneId): void {
    if (this.isFolded(pane)) this.#folded = this.#folded.filter((other) => other !== pane);
  }

  /** Folds all the other panes, or puts them back as they were. */
  toggleEnlarged(pane: PaneId): void {
    // Those that only a wider window has are folded too.
    const others = (Object.keys(PANE_NAMES) as PaneId[]).filter((other) => other !== pane);
    if (this.isEnlarged(pane)) [this.#folded, this.#foldedBefore] = [this.#foldedBefore, []];
    else [this.#folded, this.#foldedBefore] = [others, this.#folded.filter((it) => it !== pane)];
  }
}
