import { InputError } from '../lib/exercise/exchange/input-error';

/** The exit status for assembly errors, a shutdown, the step limit or failed checks. */
export const EXIT_FAILURE = 1;
export const EXIT_USAGE = 2;

/** The command line asks for something that cannot be done. Ends the command with EXIT_USAGE. */
export class UsageError extends Error {}

/** Runs `read`, and turns an InputError into a UsageError that starts with the file's name. */
export function withFileName<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`${path}: ${error.message}`) : error;
  }
}
