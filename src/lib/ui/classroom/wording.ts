import { InputError } from '$lib/exercise/exchange/input-error';
import { decimal } from '../../x86/hex';

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${decimal(count)} ${count === 1 ? noun : plural}`;
}

/** In the reader's time zone, which is named because the instructor's may differ. */
export function formatDateTime(instant: string): string {
  return new Date(instant).toLocaleString('en-GB', {
    ...{ weekday: 'short', day: 'numeric', month: 'long', year: 'numeric' },
    ...{ hour: '2-digit', minute: '2-digit', timeZoneName: 'short' },
  });
}

/** Anything but bad input is most often a download that failed. */
export function errorMessage(error: unknown): string {
  if (error instanceof InputError) return error.message;
  const cause = error instanceof Error ? error.message : String(error);
  return `Something went wrong: ${cause}. Check your connection, and try again.`;
}
