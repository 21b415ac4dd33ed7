/** The commands that repeat lines, start the program again or end a round early. */
import { LoadError } from '../../pc/loaders';
import { hex16 } from '../../x86/hex';
import { describeMismatch } from '../expression/term';
import type { Type, Value } from '../expression/types';
import { CheckFailed, type CheckHarness } from './harness';
import { runScript } from './run-script';
import type { ScriptAction, ScriptBlock, Clause, CommandForm } from './script-line';

/** Above DOS's own data, and low enough to leave a .COM program its 64 KB. */
const PSP_SEGMENTS = { lowest: 0x0800, highest: 0x8000 };

function isPlainNumber({ kind, asNumber }: Type): boolean {
  return kind === 'number' && !asNumber;
}

function describeTypeChange(variable: string, before: Type, after: Type): string {
  return before.kind === 'number' && after.kind === 'text'
    ? `This loop makes ${variable} text, but it was a number.`
    : `This loop changes the type of ${variable} from "${before.name}" to "${after.name}".`;
}

function compileLoop(name: Clause, values: Clause, block: ScriptBlock): ScriptAction {
  const list = values.expression();
  const { kind, items } = list.type;
  if (kind !== 'list' || !items) throw values.error(describeMismatch(list.type, 'list'));
  const outer = new Map(name.known);
  const variable = name.declare(items.type);
  const body = block.commands();
  // The lines of the body may run again, or not at all, so a variable cannot change its type there.
  for (const [other, before] of outer) {
    const after = name.known.get(other) ?? before;
    if (after === before || (isPlainNumber(before) && isPlainNumber(after))) continue;
    throw name.error(describeTypeChange(other, before, after));
  }
  return {
    judges: body.some((command) => command.judges),
    *run(harness) {
      for (const value of (list.value(harness) ?? []) as Value[]) {
        harness.spend('commands', 1);
        harness.variables.set(variable, value);
        const outcome = yield* runScript(body, harness);
        if (outcome !== 'done') return outcome;
        yield;
      }
      return 'done';
    },
  };
}

function restartAt(harness: CheckHarness, segment: number): void {
  const { lowest, highest } = PSP_SEGMENTS;
  if (segment < lowest || segment > highest) {
    throw new CheckFailed(
      `The check should name a segment from ${hex16(lowest)}h to ${hex16(highest)}h.`,
    );
  }
  try {
    harness.restart(segment);
  } catch (error) {
    throw error instanceof LoadError ? new CheckFailed(error.message) : error;
  }
}

export const FLOW_COMMANDS: CommandForm[] = [
  {
    usage: 'for NAME in LIST',
    pattern: 'for (\\w+) in (.+)',
    doc: 'Runs the lines up to `end` once for each element',
    compile: (name, values) => (block) => compileLoop(name, values, block),
  },
  {
    usage: 'restart',
    pattern: 'restart',
    doc: 'Goes back to step 0, and forgets the edits and watches. Variables stay',
    compile: () => ({ run: (harness) => harness.restart() }),
  },
  {
    usage: 'restart at SEGMENT',
    pattern: 'restart at (.+)',
    doc: 'The same, but DOS loads the program at that segment',
    compile(clause) {
      const segment = clause.expression('number');
      return { run: (harness) => restartAt(harness, Number(segment.number(harness))) };
    },
  },
  {
    usage: 'once',
    pattern: 'once',
    doc: 'The lines below run in the last round only',
    compile: () => ({ run: (harness) => (harness.isLastRound ? 'done' : 'stop') }),
  },
  {
    usage: 'stop if CONDITION',
    pattern: 'stop if (.+)',
    doc: 'Ends the round without a failure if the condition holds',
    compile(clause) {
      const condition = clause.expression('condition');
      return { run: (harness) => (condition.holds(harness) ? 'stop' : 'done') };
    },
  },
  {
    usage: 'stop on exception',
    pattern: 'stop on exception',
    doc: 'From now until a restart, any exception ends the round without a failure',
    compile: () => ({
      run(harness) {
        harness.allowExceptionsFrom = harness.session.position;
      },
    }),
  },
];
