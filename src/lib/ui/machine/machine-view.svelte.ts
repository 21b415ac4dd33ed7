import type { Program, SourceLine } from '../../assembler/program';
import type { Edit } from '../../debugger/edits';
import type { Goal, StopReason } from '../../debugger/goals';
import { Session } from '../../debugger/session';
import type { StepTrace } from '../../debugger/step-trace';
import type { FigureId } from '../figures/figure-ids';
import { leadScene, scenesOf } from '../figures/scenes';
import { runAtRealSpeed, runFromStart } from './jobs';
import { Runner, type Job } from './runner';

type SessionOptions = NonNullable<ConstructorParameters<typeof Session>[1]>;

export interface ViewOptions extends SessionOptions {
  /** The label that the machine waits at after a reset. */
  start?: string;
  /** The figures to draw, if not all. */
  figures?: FigureId[];
}

/**
 * What a page shows of one Session, and the commands that move it. The Session is not reactive:
 * read `revision` wherever you read the session, and change the session through this class only.
 */
export class MachineView {
  session: Session;
  /** Goes up whenever the machine may have changed. */
  revision = $state(0);
  running = $state(false);
  /** Whether hops follow one another by themselves, and at how many times the usual pace. */
  playing = $state(false);
  speed = $state(1);
  /** What the pointer or the focus is on: `pde`, `reg:ds`, `gdt:4`, `line:58`. */
  highlight = $state<string | undefined>();

  /** The instruction about to run. It stands still during a run. */
  readonly trace: StepTrace = $derived.by(() => {
    void this.#rest;
    return this.session.preview();
  });
  readonly scenes = $derived.by(() => scenesOf(this.trace, this.session, this.options.figures));
  /** The scene in front. Assign to pick another; the next instruction brings its own. */
  sceneIndex: number = $derived(leadScene(this.scenes));
  /** The last hop shown of that scene, from 0. */
  hop: number = $derived.by(() => {
    const lastHop = (this.scenes[this.sceneIndex]?.hops.length ?? 1) - 1;
    return this.#rest.showAll ? Math.max(0, lastHop) : 0;
  });

  /** Replaced whenever the machine comes to rest. */
  #rest = $state.raw({ showAll: false });
  readonly #runner = new Runner(() => this.revision++);

  constructor(
    program: Program,
    readonly options: ViewOptions = {},
  ) {
    this.session = $state.raw(new Session(program, options));
  }

  /** Puts another program in the machine, such as the student's edited one. */
  load(program: Program): Promise<boolean> {
    this.pause();
    this.session = new Session(program, this.options);
    return this.reset();
  }

  reset(): Promise<boolean> {
    this.#change(() => this.session.reset(), false);
    const { start } = this.options;
    return start ? this.goTo({ kind: 'label', label: start }) : Promise.resolve(true);
  }

  step(): void {
    this.#change(() => this.session.step());
  }

  back(): void {
    this.#change(() => this.session.back());
  }

  seek(step: number): void {
    this.#change(() => this.session.seek(step));
  }

  edit(edit: Edit): void {
    this.#change(() => this.session.edit(edit));
  }

  undoEdit(): void {
    this.#change(() => this.session.undoEdit());
  }

  toggleBreakpoint({ file, line }: SourceLine): void {
    const all = this.session.breakpoints;
    const others = all.filter((point) => point.file !== file || point.line !== line);
    this.session.setBreakpoints(others.length < all.length ? others : [...all, { file, line }]);
    this.revision++;
  }

  /** Runs on from here at real speed. Resolves to whether it got to the goal. */
  run(goal?: Goal): Promise<boolean> {
    return this.#start((stopped) => runAtRealSpeed(this.session, goal, stopped), true);
  }

  /**
   * Goes to the program's `visit`th meeting with a goal, wherever the machine is now, and gives
   * away nothing of what happens there. Resolves to whether the program gets that far.
   */
  goTo(goal: Goal, visit = 1): Promise<boolean> {
    return this.#start((stopped) => runFromStart(this.session, goal, visit, stopped), false);
  }

  pause(): void {
    this.playing = false;
    if (this.running) this.#change(() => {});
  }

  nextHop(): void {
    if (this.running) return this.pause();
    if (this.hop < (this.scenes[this.sceneIndex]?.hops.length ?? 0) - 1) this.hop++;
    else if (this.sceneIndex < this.scenes.length - 1) this.show(this.sceneIndex + 1, 0);
    else this.#change(() => this.session.step(), false);
  }

  previousHop(): void {
    if (this.hop > 0) this.hop--;
    else if (this.sceneIndex > leadScene(this.scenes)) this.show(this.sceneIndex - 1, Infinity);
    else if (this.session.position > 0) {
      this.back();
      this.show(this.scenes.length - 1, Infinity);
    }
  }

  /** Brings a scene forward at a hop. `Infinity` is its last. */
  show(sceneIndex: number, hop: number): void {
    this.sceneIndex = Math.max(0, sceneIndex);
    this.hop = Math.max(0, Math.min(hop, (this.scenes[sceneIndex]?.hops.length ?? 1) - 1));
  }

  #change(change: () => void, showAll = true): void {
    this.#runner.stop();
    this.running = false;
    change();
    this.#rest = { showAll };
    this.revision++;
  }

  async #start(
    job: (stopped: (reason: StopReason) => void) => Job,
    showAll: boolean,
  ): Promise<boolean> {
    let reached = false;
    this.playing = false;
    this.running = true;
    await this.#runner.start(
      job((reason) => {
        reached = reason === 'goal';
        this.running = false;
        this.#rest = { showAll };
        this.revision++;
      }),
    );
    return reached;
  }
}
