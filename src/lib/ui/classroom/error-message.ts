import { InputError } from '$lib/exercise/exchange/input-error';

/** The message for the user. An error other than bad input is most often a download that failed. */
export function errorMessage(error: unknown): string {
  if (error instanceof InputError) return error.message;
  const cause = error instanceof Error ? error.message : String(error);
  return `Something went wrong: ${cause}. Check your connection, and try again.`;
}
