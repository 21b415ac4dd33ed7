import type { DebuggerView } from './debugger-view.svelte';

export interface DebuggerCommand {
  title: string;
  hint: string;
  /** The keyboard shortcut. It works while the focus is in the debugger. */
  key: string;
  enabled(view: DebuggerView): boolean;
  act(view: DebuggerView): unknown;
}

export interface MenuItem {
  title: string;
  key?: string;
  disabled?: boolean;
  act: () => unknown;
}

const canGoOn = ({ live }: DebuggerView): boolean => live.end === undefined;
const canGoBack = ({ live }: DebuggerView): boolean => live.position > 0;

export const DEBUGGER_COMMANDS = {
  reset: {
    title: 'Reset',
    hint: 'Start again, without your changes to registers and memory',
    key: '0',
    enabled: () => true,
    act: (view) => view.reset(),
  },
  back: {
    title: 'Back',
    hint: 'Undo one instruction',
    key: 'b',
    enabled: canGoBack,
    act: (view) => view.back(),
  },
  previousHop: {
    title: 'Previous hop',
    hint: 'Go one hop back',
    key: 'p',
    enabled: (view) => view.hop > 0 || canGoBack(view),
    act: (view) => view.previousHop(),
  },
  nextHop: {
    title: 'Next hop',
    hint: 'Show the next thing that this instruction does',
    key: 'n',
    enabled: (view) => canGoOn(view) || !view.atLastHop,
    act: (view) => view.nextHop(),
  },
  step: {
    title: 'Step',
    hint: 'Run one instruction',
    key: 's',
    enabled: canGoOn,
    act: (view) => view.step(),
  },
  over: {
    title: 'Step over',
    hint: 'Step over: run a call, an interrupt or a repeat to its end',
    key: 'o',
    enabled: canGoOn,
    act: (view) => view.run({ kind: 'step-over' }),
  },
  run: {
    title: 'Run',
    hint: 'Run to a breakpoint or the end, or pause',
    key: 'r',
    enabled: (view) => view.running || canGoOn(view),
    act: (view) => (view.running ? view.pause() : view.run()),
  },
  runBackwards: {
    title: 'Run backwards',
    hint: 'Run backwards to the last breakpoint',
    key: 'v',
    enabled: canGoBack,
    act: (view) => view.runBackwards(),
  },
  watch: {
    title: 'Watches and breakpoints',
    hint: 'Add a watch or a data breakpoint',
    key: 'w',
    enabled: () => true,
    act: (view) => view.reveal('watch:new'),
  },
  toFault: {
    title: 'Run to the next exception',
    hint: 'Stop just before an instruction that raises an exception',
    key: 'x',
    enabled: canGoOn,
    act: (view) => view.run({ kind: 'exception' }),
  },
} satisfies Record<string, DebuggerCommand>;

/** The commands that have no button of their own. */
export const MENU_COMMANDS: DebuggerCommand[] = [
  DEBUGGER_COMMANDS.previousHop,
  DEBUGGER_COMMANDS.toFault,
  DEBUGGER_COMMANDS.runBackwards,
  DEBUGGER_COMMANDS.watch,
];

/** The key that was pressed, unless it is typed into a field, has a modifier or is handled already. */
export function shortcutOf(event: KeyboardEvent): string | undefined {
  const typing = (event.target as Element).closest('input, textarea, select, [contenteditable]');
  if (typing || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  return event.key;
}

/** Runs the command whose shortcut was pressed. */
export function handleShortcut(view: DebuggerView, event: KeyboardEvent): void {
  const pressed = shortcutOf(event);
  const command: DebuggerCommand | undefined = Object.values(DEBUGGER_COMMANDS).find(
    ({ key }) => key === pressed,
  );
  if (!command?.enabled(view)) return;
  event.preventDefault();
  command.act(view);
}
