/** The commands that repeat lines, start the program again or end a round early. */
import { LoadError } from '../../pc/loaders';
import { hex16 } from '../../x86/hex';
import type { Type, Value } from '../expression/types';
import { Shortfall, type Bench } from './bench';
import { runScript } from './run-script';
import type { Action, Block, Clause, CommandForm } from './script-line';

/** Above DOS's own data, and low enough to leave a .COM program its 64 KB. */
const PSP_SEGMENTS = { lowest: 0x0800, highest: 0x8000 };

function isPlainNumber({ kind, asNumber }: Type): boolean {
  return kind === 'number' && !asNumber;
}

function compileLoop(name: Clause, values: Clause, block: Block): Action {
  const list = values.expression();
  const { kind, items, name: typeName } = list.type;
  if (kind !== 'list' || !items) throw values.error(`This is ${typeName}, and a list is needed.`);
  const outer = new Map(name.known);
  const variable = name.declare(items.type);
  const body = block.commands();
  // The lines of the body may run again, or not at all, so a variable cannot change its type there.
  for (const [other, before] of outer) {
    const after = name.known.get(other) ?? before;
    if (after === before || (isPlainNumber(before) && isPlainNumber(after))) continue;
    throw name.error(`This loop makes ${other} ${after.name}, but it was ${before.name}.`);
  }
  return {
    judges: body.some((command) => command.judges),
    *run(bench) {
      for (const value of (list.value(bench) ?? []) as Value[]) {
        bench.spend('commands', 1);
        bench.variables.set(variable, value);
        const outcome = yield* runScript(body, bench);
        if (outcome !== 'done') return outcome;
        yield;
      }
      return 'done';
    },
  };
}

function restartAt(bench: Bench, segment: number): void {
  const { lowest, highest } = PSP_SEGMENTS;
  if (segment < lowest || segment > highest) {
    throw new Shortfall(
      `The check should name a segment from ${hex16(lowest)}h to ${hex16(highest)}h.`,
    );
  }
  try {
    bench.restart(segment);
  } catch (error) {
    throw error instanceof LoadError ? new Shortfall(error.message) : error;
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
    compile: () => ({ run: (bench) => bench.restart() }),
  },
  {
    usage: 'restart at SEGMENT',
    pattern: 'restart at (.+)',
    doc: 'The same, but DOS loads the program at that segment',
    compile(clause) {
      const segment = clause.expression('number');
      return { run: (bench) => restartAt(bench, Number(segment.number(bench))) };
    },
  },
  {
    usage: 'once',
    pattern: 'once',
    doc: 'The lines below run in the last round only',
    compile: () => ({ run: (bench) => (bench.isLastRound ? 'done' : 'stop') }),
  },
  {
    usage: 'stop if CONDITION',
    pattern: 'stop if (.+)',
    doc: 'Ends the round without a failure if the condition holds',
    compile(clause) {
      const condition = clause.expression('condition');
      return { run: (bench) => (condition.holds(bench) ? 'stop' : 'done') };
    },
  },
  {
    usage: 'stop on exception',
    pattern: 'stop on exception',
    doc: 'From now until a restart, any exception ends the round without a failure',
    compile: () => ({
      run(bench) {
        bench.excusedFrom = bench.session.position;
      },
    }),
  },
];
