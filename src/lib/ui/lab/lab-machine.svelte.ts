import type { Program, SourceLine } from '$lib/assembler/program';
import { binaryProgram } from '$lib/debugger/binary-program';
import type { LineBreakpoint } from '$lib/debugger/breakpoints';
import { DebuggerView, type ViewOptions } from '../debugger/debugger-view.svelte';
import type { EditorDiagnostic } from '../editor/codemirror';
import { lineMap } from '../workbench/project/line-map';

/** INT 20h: what the machine holds until the student's program assembles. */
const NOTHING = binaryProgram('empty.com', Uint8Array.of(0xcd, 0x20), 'com');

/** The machine of a lab. Its breakpoints and watches stay as the student edits and runs again. */
export class LabMachine {
  view = $state.raw(new DebuggerView(NOTHING));
  /** The text of the program that is in the machine. */
  loaded = $state<string>();
  /** The text by whose lines the breakpoints are numbered. */
  #numberedBy = '';

  constructor(private readonly file: string) {}

  /** The breakpoints in the student's own file. */
  get breakpoints(): LineBreakpoint[] {
    return this.view.live.breakpoints.filter(({ file }) => file === this.file);
  }

  /** The line that runs next, if the student has stopped somewhere in a run of this text. */
  currentLineIn(source: string): number | undefined {
    const { currentLine, position, end } = this.view.live;
    const isStopped = position > 0 && !end && !this.view.running;
    return isStopped && source === this.loaded && currentLine?.file === this.file
      ? currentLine.line
      : undefined;
  }

  /** The likely mistakes that were found in a run of this text. */
  findingsIn(source: string): EditorDiagnostic[] {
    const findings = source === this.loaded ? (this.view.diagnosis?.findings ?? []) : [];
    return findings.flatMap(({ source: place, message }): EditorDiagnostic[] => {
      if (place?.file !== this.file) return [];
      const { line } = place;
      const column = (source.split('\n')[line - 1] ?? '').search(/\S|$/) + 1;
      return [{ line, column, message: message.replaceAll('`', ''), severity: 'warning' }];
    });
  }

  lineAt(line: number): SourceLine {
    return { file: this.file, line };
  }

  /** Moves the breakpoints with their lines, into the text that the student now sees. */
  follow(text: string): void {
    const { breakpoints } = this.view.session;
    const before = this.#numberedBy;
    this.#numberedBy = text;
    if (text === before || breakpoints.length === 0) return;
    const map = lineMap(before, text);
    const moved = breakpoints.flatMap((breakpoint) => {
      const line = breakpoint.file === this.file ? map(breakpoint.line) : breakpoint.line;
      return line === undefined ? [] : [{ ...breakpoint, line }];
    });
    this.view.setBreakpoints(moved);
  }

  /** Makes a new view, so that the machine treats this program as the original and not as an edit. */
  load(program: Program, text: string, options: ViewOptions): void {
    this.view.pause();
    this.follow(text);
    const view = new DebuggerView(program, options);
    view.setBreakpoints(this.view.session.breakpoints);
    view.watches = this.view.watches;
    [this.view, this.loaded] = [view, text];
  }
}
