import { ExpressionError } from '../expression/error';
import { Shortfall, type Bench, type Work } from './bench';
import type { Command, Outcome, Script } from './script-line';

function wordsFor(command: Command, bench: Bench, { message, afterword }: Shortfall): string {
  try {
    return command.otherwise ? `${command.otherwise(bench)} ${afterword}`.trim() : message;
  } catch (error) {
    if (error instanceof ExpressionError) return message;
    throw error;
  }
}

/** An expression with no value, as on unmapped memory, is the program's doing too. */
function asShortfall(error: unknown, { source }: Command): Shortfall {
  if (error instanceof Shortfall) return error;
  if (!(error instanceof ExpressionError)) throw error;
  return new Shortfall(`The check stopped at "${source}". ${error.message}`, {}, error.message);
}

function* runCommand(command: Command, bench: Bench): Work<Outcome> {
  try {
    bench.spend('commands', 1);
    const result = command.run(bench);
    const isWork = typeof result === 'object' && Symbol.iterator in result;
    return (isWork ? yield* result : result) ?? 'done';
  } catch (error) {
    const shortfall = asShortfall(error, command);
    return { message: wordsFor(command, bench, shortfall), detail: shortfall.detail };
  }
}

/** Runs commands until one fails or stops the round. */
export function* runScript(script: Script, bench: Bench): Work<Outcome> {
  for (const command of script) {
    const outcome = yield* runCommand(command, bench);
    if (bench.isExcused) return 'stop';
    if (outcome !== 'done') return outcome;
  }
  return 'done';
}
