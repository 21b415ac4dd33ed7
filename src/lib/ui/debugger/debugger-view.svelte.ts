import type { Program, SourceLine } from '../../assembler/program';
import type { Cpu } from '../../cpu/cpu';
import type { TraceEvent } from '../../cpu/trace';
import {
  toggleLine,
  type LineBreakpoint,
  type StopTest,
  type Watch,
} from '../../debugger/breakpoints';
import type { Edit } from '../../debugger/edits';
import type { Goal, SessionStopReason } from '../../debugger/goals';
import type { RunPoint } from '../../debugger/inputs';
import { Session, type SessionOptions } from '../../debugger/session';
import type { StepTrace } from '../../debugger/step-trace';
import type { KeyAction } from '../../pc/devices/keys';
import type { CodePage } from '../../x86/code-pages';
import type { RunDiagnosis } from '../diagnosis/investigation.svelte';
import type { Viewport } from '../figures/actions';
import type { FigureId } from '../figures/figure-ids';
import { leadScene, scenesOf } from '../figures/scenes';
import type { Topic } from '../lesson/topics';
import type { InspectorSubject } from '../panels/subject';
import type { BreakpointRuns } from '../watch/breakpoint-runs';
import { runFromStart, runOn, runToMoment } from './jobs';
import { ProgramEdits } from './program-edits.svelte';
import { JobScheduler, type SlicedJob } from './job-scheduler';

export interface ViewOptions extends SessionOptions {
  /** The label that the machine waits at after a reset. */
  start?: string;
  /** The figures to draw, if not all. */
  figures?: FigureId[];
  /** What the course has not taught yet. Panels and figures leave it out. */
  untaught?: Topic[];
}

/** Why a run stopped, in a sentence or two. */
export interface StopNote {
  text: string;
  isError?: boolean;
}

const NO_EVENTS: readonly TraceEvent[] = [];

/**
 * What a page shows of one Session, and the commands that move it. The Session is not reactive:
 * read it through `live`, or read `revision` beside it, and change it through this class only.
 */
export class DebuggerView {
  session: Session;
  /** Goes up whenever the machine may have changed. */
  revision = $state(0);
  running = $state(false);
  /** Whether the figure moves on to the next hop by itself. */
  playing = $state(false);
  /** The speed of playing, where 1 is the usual one. */
  speed = $state(1);
  /** Whether a run keeps to real time. If not, it goes as fast as it can. */
  realTime = $state(true);
  /** The last run ended short of its goal. */
  missedGoal = $state(false);
  /** The last run was stopped because the same fault kept coming back. */
  stuck = $state(false);
  /** It is cleared when the machine moves. */
  stopNote = $state.raw<StopNote>();
  /** The watched expressions and the data breakpoints. The session has the breakpoints on lines. */
  watches = $state.raw<readonly Watch[]>([]);

  /** What was last asked to be brought into view. It is cleared when the machine moves. */
  revealed = $state.raw<{ key: string }>();
  /** The figure that stays in front whatever the instruction. */
  pinned = $state<FigureId>();
  /** Which part of something large the figures show. */
  viewport = $state.raw<Viewport>({});
  /** The id of the value that the reader has picked in the bit-field figure. */
  pickedBits = $state<string>();
  inspected = $state.raw<{ subject: InspectorSubject; anchor: Element }>();
  /** The name of the source file that is open in the editor. */
  editing = $state<string>();
  readonly edits: ProgramEdits;
  /** It is kept during moves along the timeline, because it links to steps. An edit clears it. */
  diagnosis = $state.raw<RunDiagnosis>();
  codePage: CodePage;

  /** The instruction about to run. It is not updated during a run. */
  readonly trace: StepTrace = $derived.by(() => {
    void this.#rest;
    return this.session.preview();
  });
  readonly scenes = $derived.by(() =>
    scenesOf(this.trace, this.session, this.options.figures, this.pinned, this.options.untaught),
  );
  /** The scene in front. Assign to it to pick another. Each new instruction sets it again. */
  sceneIndex: number = $derived(leadScene(this.scenes));
  /** The last hop shown of that scene, from 0. */
  hop: number = $derived.by(() => (this.#rest.showAll ? this.#lastHop(this.sceneIndex) : 0));

  /** A lesson's own sentence for the hop in view. Assign to it. Any move clears it. */
  caption: string | undefined = $derived.by(() => void [this.scenes, this.sceneIndex, this.hop]);

  /** The events that panels may point at. There are none at the first hop, where a quiz may ask about them. */
  readonly shownEvents: readonly TraceEvent[] = $derived.by(() =>
    this.hop === 0 &&
    this.sceneIndex <= leadScene(this.scenes) &&
    !this.#rest.showAll &&
    !this.atLastHop
      ? NO_EVENTS
      : this.trace.events,
  );

  /** Replaced whenever the machine stops, so that what depends on it is worked out again. */
  #rest = $state.raw({ showAll: false });
  #pointedAt = $state<string>();
  #furthestSeen = 0;
  /** A run that stopped to wait for a key. It goes on when one is pressed. */
  #waiting: { goal?: Goal } | undefined;
  #onReveal: ((key: string) => void)[] = [];
  #breakpointRuns: BreakpointRuns | undefined;
  #hasAskedForRuns = false;
  readonly #scheduler = new JobScheduler(() => this.revision++);

  constructor(
    /** The program before the student edited it. */
    readonly original: Program,
    readonly options: ViewOptions = {},
    /** Where the student's edits are kept in this browser. */
    storageKey?: string,
  ) {
    this.edits = new ProgramEdits(this, storageKey);
    this.session = $state.raw(new Session(original, options));
    this.codePage = $state(options.codePage ?? 'cp437');
  }

  /** The session, for a reader that must run again whenever the machine changes. */
  get live(): Session {
    void this.revision;
    return this.session;
  }

  /** What the pointer or the focus is on, or else what was revealed: `pde`, `reg:ds`, `line:58`. */
  get highlight(): string | undefined {
    return this.#pointedAt ?? this.revealed?.key;
  }

  set highlight(key: string | undefined) {
    this.#pointedAt = key;
  }

  get cpu(): Cpu {
    return this.live.machine.cpu;
  }

  /** The furthest step that the student has been to. The session may have looked further. */
  get horizon(): number {
    const { position, furthest } = this.live;
    return Math.max(position, Math.min(furthest, this.#furthestSeen));
  }

  /**
   * Puts another program in the machine, such as the student's edited one. `lenient` is no part of
   * `options`, which quizzes and links copy, so it lasts only until the next load.
   */
  load(program: Program, lenient = false): Promise<boolean> {
    this.#scheduler.stop();
    const { breakpoints } = this.session;
    this.session = new Session(program, { ...this.options, lenient });
    this.session.setBreakpoints(breakpoints);
    return this.reset();
  }

  reset(): Promise<boolean> {
    this.diagnosis = undefined;
    this.#furthestSeen = 0;
    this.#change(() => this.session.reset(), false);
    const { start } = this.options;
    const canStart = start !== undefined && this.session.addressOf(start) !== undefined;
    return canStart ? this.goTo({ kind: 'label', label: start }) : Promise.resolve(true);
  }

  /** Without `showAll`, the next instruction waits at its first hop. */
  step(showAll = true): void {
    this.#change(() => this.session.step(), showAll);
  }

  back(): void {
    this.#change(() => this.session.back());
  }

  seek(step: number): void {
    this.#change(() => this.session.seek(step));
  }

  edit(edit: Edit): void {
    this.#changeByEdit(() => this.session.edit(edit));
  }

  undoEdit(): void {
    this.#changeByEdit(() => this.session.undoEdit());
  }

  pressKey(key: string, action: KeyAction): void {
    if (!this.session.pressKey(key, action) || this.running) return;
    if (this.#waiting) void this.run(this.#waiting.goal);
    else this.#change(() => {});
  }

  toggleBreakpoint(line: SourceLine): void {
    this.setBreakpoints(toggleLine(this.session.breakpoints, line));
  }

  /** Opens the Watch panel at the condition of a line's breakpoint. The panel sets one if need be. */
  editCondition({ file, line }: SourceLine): void {
    this.reveal(`watch:${line}@${file}`);
  }

  setBreakpoints(lines: readonly LineBreakpoint[]): void {
    this.session.setBreakpoints(lines);
    this.revision++;
  }

  /** Runs on from here. Resolves to whether it got to the goal. */
  run(goal?: Goal): Promise<boolean> {
    const stopTest = (): StopTest | 'loading' | undefined =>
      this.session.breakpoints.length + this.watches.length > 0
        ? (this.#runs()?.finder ?? 'loading')
        : undefined;
    return this.#start(
      (stopped) => runOn(this.session, goal, stopTest, () => this.realTime, stopped),
      goal,
      true,
    );
  }

  /** Goes back to the last step at which a run would have stopped, or else to the start. */
  async runBackwards(): Promise<void> {
    this.pause();
    await this.#start((stopped) => this.#backwards(stopped), undefined, true);
  }

  /**
   * Goes to the `visit`th time that the program reaches a goal, counted from its start. The figure
   * waits at its first hop there. Resolves to whether the program gets that far.
   */
  goTo(goal: Goal, visit = 1): Promise<boolean> {
    return this.#start((stopped) => runFromStart(this.session, goal, visit, stopped), goal, false);
  }

  /** Goes from the start to a moment of an earlier run. Resolves to whether it got there. */
  replay(moment: RunPoint): Promise<boolean> {
    return this.#start((stopped) => runToMoment(this.session, moment, stopped), undefined, true);
  }

  pause(): void {
    this.playing = false;
    if (this.running) this.#change(() => {});
  }

  /** Whether the next hop would be the next instruction's. */
  get atLastHop(): boolean {
    return this.hop >= this.#lastHop(this.sceneIndex) && this.sceneIndex >= this.scenes.length - 1;
  }

  nextHop(): void {
    if (this.running) this.pause();
    else if (this.atLastHop) this.step(false);
    else if (this.hop < this.#lastHop(this.sceneIndex)) this.hop++;
    else this.show(this.sceneIndex + 1, 0);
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
    this.hop = Math.min(hop, this.#lastHop(sceneIndex));
  }

  /**
   * Highlights what a key names, opens its panel or figure and scrolls to it. `machine` only brings the
   * machine into view, and `code` also a panel that shows the next instruction.
   */
  reveal(key: string): void {
    this.revealed = { key };
    this.#pointedAt = undefined;
    if (key.startsWith('figure:')) {
      const figure = key.slice('figure:'.length) as FigureId;
      const index = this.scenes.findLastIndex((scene) => scene.figure === figure);
      if (index < 0) this.pinned = figure;
      else this.sceneIndex = index;
    }
    for (const listener of this.#onReveal) listener(key);
  }

  /** Returns the function that stops the listening. */
  whenRevealed(listener: (key: string) => void): () => void {
    this.#onReveal.push(listener);
    return () => (this.#onReveal = this.#onReveal.filter((other) => other !== listener));
  }

  inspect(subject: InspectorSubject, anchor: Element | null): void {
    if (anchor) this.inspected = { subject, anchor };
  }

  /** Undefined until the code has loaded. If it cannot be loaded, the run is paused. */
  #runs(): BreakpointRuns | undefined {
    if (this.#hasAskedForRuns) return this.#breakpointRuns;
    this.#hasAskedForRuns = true;
    import('../watch/breakpoint-runs').then(
      ({ BreakpointRuns }) => (this.#breakpointRuns = new BreakpointRuns(this)),
      () => {
        this.#hasAskedForRuns = false;
        this.pause();
        this.stopNote = {
          text: 'Breakpoints could not be loaded. Are you offline?',
          isError: true,
        };
      },
    );
    return undefined;
  }

  *#backwards(stopped: (reason: SessionStopReason) => void): SlicedJob {
    let runs: BreakpointRuns | undefined;
    while (!(runs = this.#runs())) yield 'wait';
    const note = yield* runs.backwards();
    stopped('goal');
    this.stopNote = note;
  }

  #lastHop(sceneIndex: number): number {
    return Math.max(0, (this.scenes[sceneIndex]?.hops.length ?? 0) - 1);
  }

  /** Makes or undoes an edit. The next instruction is the same, so the panels keep what they show. */
  #changeByEdit(change: () => void): void {
    const { revealed } = this;
    this.diagnosis = undefined;
    this.#change(change);
    this.revealed = revealed;
  }

  #change(change: () => void, showAll = true): void {
    this.#scheduler.stop();
    this.#waiting = this.revealed = this.stopNote = undefined;
    this.running = this.missedGoal = this.stuck = false;
    change();
    this.#furthestSeen = this.horizon;
    this.#rest = { showAll };
    this.revision++;
  }

  async #start(
    job: (stopped: (reason: SessionStopReason) => void) => SlicedJob,
    goal: Goal | undefined,
    showAll: boolean,
  ): Promise<boolean> {
    let reached = false;
    this.playing = this.missedGoal = this.stuck = false;
    this.running = true;
    this.stopNote = undefined;
    const stopped = (reason: SessionStopReason): void => {
      reached = reason === 'goal' || (reason === 'end' && goal?.kind === 'end');
      this.#change(() => {}, showAll);
      this.stuck = reason === 'stuck';
      if (reason === 'breakpoint') this.stopNote = this.#breakpointRuns?.explain();
      this.missedGoal = reason === 'end' && (goal?.kind === 'label' || goal?.kind === 'line');
      if (this.session.end === 'waiting-for-key') this.#waiting = { goal };
    };
    await this.#scheduler.start(job(stopped));
    return reached;
  }
}
