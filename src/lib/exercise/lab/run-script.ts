import type { Coroutine } from '../coroutine';
import { ExpressionError } from '../expression/error';
import { CheckFailed, type CheckHarness } from './harness';
import type { ScriptCommand, ScriptOutcome, Script } from './script-line';

function failureMessage(
  command: ScriptCommand,
  harness: CheckHarness,
  { message, explanation }: CheckFailed,
): string {
  try {
    return command.otherwise ? `${command.otherwise(harness)} ${explanation}`.trim() : message;
  } catch (error) {
    if (error instanceof ExpressionError) return message;
    throw error;
  }
}

/**
 * An expression that has no value, as when it reads unmapped memory, also counts as a failure of
 * the program.
 */
function asCheckFailed(error: unknown, { source }: ScriptCommand): CheckFailed {
  if (error instanceof CheckFailed) return error;
  if (!(error instanceof ExpressionError)) throw error;
  return new CheckFailed(`The check stopped at "${source}". ${error.message}`, {}, error.message);
}

function* runCommand(command: ScriptCommand, harness: CheckHarness): Coroutine<ScriptOutcome> {
  try {
    harness.spend('commands', 1);
    const result = command.run(harness);
    const isWork = typeof result === 'object' && Symbol.iterator in result;
    return (isWork ? yield* result : result) ?? 'done';
  } catch (error) {
    const failed = asCheckFailed(error, command);
    return { message: failureMessage(command, harness, failed), detail: failed.detail };
  }
}

/** Runs commands until one fails or stops the round. */
export function* runScript(script: Script, harness: CheckHarness): Coroutine<ScriptOutcome> {
  for (const command of script) {
    const outcome = yield* runCommand(command, harness);
    if (harness.hasAllowedException) return 'stop';
    if (outcome !== 'done') return outcome;
  }
  return 'done';
}
