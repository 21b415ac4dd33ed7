/** Completion in a check's script. Import this file lazily: it brings CodeMirror. */
import {
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Program } from '$lib/assembler/program';
import { complete } from '$lib/exercise/expression/names';
import { NUMBER } from '$lib/exercise/expression/types';
import { SCRIPT_COMMANDS } from '$lib/exercise/lab/commands';

export interface ScriptScope {
  /** The names of the personal numbers. */
  variant: string[];
  program?: Program;
}

/** The verdict lies over the bottom of the window, and must not hide the line being typed. */
const VERDICT_HEIGHT = 160;

const COMMAND_OPTIONS = SCRIPT_COMMANDS.map(({ usage, doc }) => {
  const [, words, rest] = /^([a-z ]+)(.*)$/.exec(usage) ?? [];
  return { label: words.trim(), apply: words, detail: rest, info: doc.replaceAll('`', '') };
});

function suggest(
  context: CompletionContext,
  { variant, program }: ScriptScope,
): CompletionResult | null {
  const line = context.state.doc.lineAt(context.pos);
  const before = line.text.slice(0, context.pos - line.from);
  const typed = before.trimStart();
  if (/^;|\selse\s[^{]*$/.test(typed)) return null;
  if (!context.explicit && !/(^run (to )?|[\w.@#])$/.test(typed)) return null;
  const isCommand = !typed.includes(' ') || /^(run( to)?|step) \w*$/.test(typed);
  const commands = COMMAND_OPTIONS.filter(({ label }) => label.startsWith(typed));
  if (isCommand && commands.length > 0)
    return { from: context.pos - typed.length, options: commands };
  const declared = context.state.sliceDoc(0, line.from).matchAll(/^\s*(?:let|watch)\s+(\w+)/gm);
  const names = [...variant, ...Array.from(declared, ([, name]) => name)];
  const { from, options } = complete(before, {
    program,
    variables: new Map(names.map((name) => [name, NUMBER])),
  });
  // A number is complete as it is, and so are the name of a new variable and a command.
  if (/^\d/.test(before.slice(from)) || /^((let|watch) )?\w*$/.test(typed)) return null;
  return {
    from: line.from + from,
    options: options.map(({ label, detail, doc }) => ({ label, detail, info: doc || undefined })),
  };
}

export function scriptEditing(scope: () => ScriptScope): Extension {
  return [
    autocompletion({ override: [(context) => suggest(context, scope())], icons: false }),
    EditorView.lineWrapping,
    EditorView.scrollMargins.of(() => ({ bottom: VERDICT_HEIGHT })),
  ];
}
