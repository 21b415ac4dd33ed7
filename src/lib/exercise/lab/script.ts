import { ExpressionError, suggestion } from '../expression/error';
import type { Type } from '../expression/types';
import { SCRIPT_COMMANDS } from './commands';
import { LAB_LIMITS, LabError, type Lab } from './lab';
import { Clause, type ScriptBlock, type ScriptCommand, type Script } from './script-line';
import { variantTypes } from './variant';

/** Quoted text is skipped, so that it may hold the word "else". */
const BEFORE_ELSE = /^((?:[^"']|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')*?)\s+else\s+(?=\S)/;

function compileLine(
  line: string,
  variables: Map<string, Type>,
  block: ScriptBlock,
): ScriptCommand {
  const whole = new Clause(line, 0, variables);
  if (line.length > LAB_LIMITS.line)
    throw whole.error(`A line has at most ${LAB_LIMITS.line} characters.`);
  const split = BEFORE_ELSE.exec(line);
  const head = split ? whole.slice(0, split[1].length) : whole;
  for (const { pattern, compile } of SCRIPT_COMMANDS) {
    const parts = head.match(pattern);
    if (!parts) continue;
    const action = compile(...parts);
    const otherwise = split ? whole.slice(split[0].length).template() : undefined;
    const command = typeof action === 'function' ? action(block) : action;
    return { ...command, source: head.text.trim(), otherwise };
  }
  const [word] = line.trim().split(/\s/);
  const forms = SCRIPT_COMMANDS.map(({ usage }) => usage).filter(
    (usage) => usage.split(' ')[0] === word,
  );
  const words = SCRIPT_COMMANDS.map(({ usage }) => usage.split(' ')[0]);
  const message = forms.length
    ? `Write it as: ${forms.join('; ')}.`
    : `There is no command ${word}.${suggestion(word, words)}`;
  throw new ExpressionError(message, line.indexOf(word) + 1);
}

/**
 * Compiles a script without running it. Throws a `LabError` with the line and column of a mistake.
 */
function compileScript(
  source: string,
  known: ReadonlyMap<string, Type>,
  path: (string | number)[] = [],
): Script {
  const variables = new Map(known);
  const lines = source.split(/\r?\n/);
  let read = 0;
  /** The lines that are not comments, up to the end of the script or of a block. */
  function* take(inBlock: boolean): Generator<string> {
    while (read < lines.length) {
      const line = lines[read++];
      if (inBlock && line.trim() === 'end') return;
      if (!/^\s*(;|$)/.test(line)) yield line;
    }
    if (inBlock) throw new ExpressionError('This block needs a line that says end.', 1);
  }
  const compileNext = (line: string): ScriptCommand => {
    const number = read;
    try {
      return compileLine(line, variables, block);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      throw new LabError(error.message, path, number, error.column || 1);
    }
  };
  const block: ScriptBlock = {
    commands: () => Array.from(take(true), compileNext),
    lines: () => Array.from(take(true), (line) => new Clause(line, 0, variables)),
  };
  const script = Array.from(take(false), compileNext);
  if (script.some((command) => command.judges)) return script;
  throw new LabError('This script judges nothing. Add an expect line.', path, 1);
}

export function compileChecks(lab: Lab): Script[] {
  const variables = variantTypes(lab);
  return lab.checks.map(({ script }, index) =>
    compileScript(script, variables, ['checks', index, 'script']),
  );
}
