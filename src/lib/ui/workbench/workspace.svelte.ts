import { untrack } from 'svelte';
import type { Program, SourceLine } from '../../assembler/program';
import type { Watch } from '../../debugger/breakpoints';
import type { RunPoint } from '../../debugger/inputs';
import { LoadError } from '../../pc/loaders';
import { linesOfKey } from '../debugger/highlight';
import { DebuggerView } from '../debugger/debugger-view.svelte';
import type { AppliedRepair, ProgramEditor } from '../diagnosis/program-editor';
import { Builder } from './builder';
import type { Build } from './project/build';
import { editText, followLines, textsOf } from './project/changes';
import { codePageOf, machineOptions } from './project/machine-options';
import { fileNamed, sameRun, type Project, type ProjectFile } from './project/project';

const TYPING_PAUSE_MS = 300;

/** An open project with its latest build, its machine, and the file in the editor. */
export class Workspace implements ProgramEditor {
  built = $state.raw<Build & { project: Project }>();
  /** What is in the machine, which may be older than what is in the editor. */
  loaded = $state.raw<{ project: Project; program: Program; view: DebuggerView }>();
  /** Why the machine refused the latest build. */
  refusal = $state<string>();
  /** The line that the editor was last asked to show. */
  target = $state.raw<SourceLine & { focus: boolean }>();
  chosenFile = $state<string>();
  /** The pane that a narrow window shows. */
  pane = $state<'editor' | 'machine'>('editor');
  appliedRepair = $state.raw<AppliedRepair>();

  readonly project: Project = $derived.by(() => this.read());
  readonly file: ProjectFile = $derived.by(
    () => fileNamed(this.project, this.chosenFile) ?? fileNamed(this.project, this.project.main)!,
  );
  readonly isBuilt = $derived.by(() => !!this.built && sameRun(this.built.project, this.project));
  readonly isLoaded = $derived.by(
    () => !!this.loaded && sameRun(this.loaded.project, this.project),
  );
  /** Whether the machine holds an older program than the last build. Typing alone does not change it. */
  readonly isBehind = $derived.by(
    () => !!this.built && !!this.loaded && !sameRun(this.built.project, this.loaded.project),
  );
  /** The line that runs next. It is undefined during a run. */
  readonly currentLine: SourceLine | undefined = $derived.by(() => {
    const view = this.loaded?.view;
    const line = view && !view.running && view.trace && view.session.currentLine;
    return line ? this.inEditor([line]).at(0) : undefined;
  });

  readonly #builder = new Builder();
  #building: Promise<void> | undefined;
  #followed: DebuggerView | undefined;
  #breakpointsGiven: readonly SourceLine[] = [];
  #watchesGiven: readonly Watch[] = [];

  /** Call this while a component is set up. The first program that loads is run to `moment`. */
  constructor(
    private readonly read: () => Project,
    readonly change: (project: Project) => void,
    private moment?: RunPoint,
  ) {
    $effect(() => {
      void this.project;
      if (this.isBuilt) return;
      const pause = untrack(() => this.built) ? TYPING_PAUSE_MS : 0;
      const timer = setTimeout(() => void this.build(), pause);
      return () => clearTimeout(timer);
    });
    // A machine that is still at its start loses nothing by a reload, so it gets each new build.
    $effect(() => {
      const view = this.loaded?.view;
      const isIdle = !view || (view.live.position === 0 && view.live.history.inputs.length === 0);
      if (this.built && (!view || this.isBehind) && isIdle) untrack(() => this.#load());
    });
    $effect(() => this.#shareSettings());
    $effect(() => this.#shareWatches());
    $effect(() => this.#followMachine());
    $effect(() => {
      const view = this.loaded?.view;
      return () => view?.pause();
    });
    $effect(() => () => this.#builder.stop());
  }

  /** Places in the machine's program, as they now lie in the editor. */
  inEditor<Place extends SourceLine>(places: readonly Place[], project = this.project): Place[] {
    return followLines(places, (file) => this.loaded?.program.files[file], textsOf(project));
  }

  show(place: SourceLine, focus = true): void {
    this.chosenFile = place.file;
    this.target = { file: place.file, line: place.line, focus };
    if (focus) this.pane = 'editor';
  }

  /** Opens the condition of a line's breakpoint. A machine with an older text is loaded again. */
  async editCondition(place: SourceLine): Promise<void> {
    const view = this.isLoaded ? this.loaded?.view : await this.restart();
    if (!view) return;
    this.pane = 'machine';
    view.editCondition(place);
  }

  /** Builds until `built` matches the current project. */
  build(): Promise<void> {
    const catchUp = async (): Promise<void> => {
      while (!this.isBuilt) {
        const { project } = this;
        this.built = { ...(await this.#builder.build(project)), project };
        this.refusal = undefined;
      }
    };
    return (this.#building ??= catchUp().finally(() => (this.#building = undefined)));
  }

  /** Starts the program afresh, or shows the first error. Resolves to its machine. */
  async restart(): Promise<DebuggerView | undefined> {
    await this.build();
    const view = this.#load();
    const error = this.built?.diagnostics.find(({ severity }) => severity === 'error');
    if (view) this.pane = 'machine';
    else if (error) this.show(error);
    return view;
  }

  async run(): Promise<void> {
    await (await this.restart())?.run();
  }

  textOf(file: string): string | undefined {
    return textsOf(this.project)(file);
  }

  /** The editor takes the new text as one edit, so its own undo takes the change back too. */
  async replaceAndRun(file: string, text: string): Promise<boolean> {
    this.chosenFile = file;
    this.change(editText(this.project, file, text));
    const view = await this.restart();
    void view?.run();
    return view !== undefined;
  }

  /** Puts the project's code page on the screen, in the middle of a run too. */
  showCodePage(): void {
    if (!this.loaded) return;
    const { view, program } = this.loaded;
    view.codePage = view.options.codePage = codePageOf(this.project, program);
  }

  #load(): DebuggerView | undefined {
    const { built, moment } = this;
    this.moment = undefined;
    if (!built?.program) return undefined;
    const { program } = built;
    const project = { ...built.project, codePage: this.project.codePage };
    try {
      const view = new DebuggerView(program, machineOptions(project, program));
      view.session.setBreakpoints(this.#breakpointsIn(program));
      this.#breakpointsGiven = view.session.breakpoints;
      this.#watchesGiven = view.watches = this.project.watches ?? [];
      this.loaded = { project, program, view };
      if (moment && (moment.step > 0 || moment.inputs.length > 0)) {
        this.pane = 'machine';
        void view.replay(moment);
      }
      return view;
    } catch (error) {
      if (!(error instanceof LoadError || error instanceof RangeError)) throw error;
      this.refusal = error.message;
      return undefined;
    }
  }

  #breakpointsIn({ files }: Program): SourceLine[] {
    return followLines(this.project.breakpoints, textsOf(this.project), (name) => files[name]);
  }

  /** Breakpoints and the code page can be set in the machine's panels as well as here. */
  #shareSettings(): void {
    if (!this.loaded) return;
    const { view, program } = this.loaded;
    const { project } = this;
    const inMachine = view.live.breakpoints;
    untrack(() => {
      const wanted = this.#breakpointsIn(program);
      if (inMachine !== this.#breakpointsGiven) {
        const elsewhere = project.breakpoints.filter(({ file }) => !(file in program.files));
        this.change({ ...project, breakpoints: [...elsewhere, ...this.inEditor(inMachine)] });
      } else if (JSON.stringify(wanted) !== JSON.stringify(inMachine)) view.setBreakpoints(wanted);
      this.#breakpointsGiven = view.session.breakpoints;
    });
    if (view.codePage === view.options.codePage) return;
    view.options.codePage = view.codePage;
    this.change({ ...this.project, codePage: view.codePage });
  }

  /** Watches change in the machine's panel, or in the project when another tab has saved it. */
  #shareWatches(): void {
    const view = this.loaded?.view;
    if (!view) return;
    const { project } = this;
    const [inMachine, wanted] = [view.watches, project.watches ?? []];
    untrack(() => {
      if (inMachine !== this.#watchesGiven) this.change({ ...project, watches: inMachine });
      else if (JSON.stringify(wanted) !== JSON.stringify(inMachine)) view.watches = wanted;
      this.#watchesGiven = view.watches;
    });
  }

  /** Scrolls the editor to the machine's current line, or to the line that a report names. */
  #followMachine(): void {
    const view = this.loaded?.view;
    if (!view || view.running) return;
    void view.trace;
    const { program, position, currentLine } = view.session;
    const lines = linesOfKey(view.revealed?.key);
    const asked = lines && { file: lines.file ?? program.mainFile, line: lines.line };
    const blamed = view.revealed?.key === 'machine' && view.diagnosis?.findings.at(0)?.source;
    const place = asked ?? (blamed || currentLine);
    // A program that was loaded as its author types must not scroll the editor.
    const isNew = view !== this.#followed && position === 0;
    this.#followed = view;
    untrack(() => {
      const [shown] = place && !isNew ? this.inEditor([place]) : [];
      if (shown) this.show(shown, false);
    });
  }
}
