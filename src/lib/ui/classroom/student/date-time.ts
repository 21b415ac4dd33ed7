/** A timestamp in the reader's time zone. The zone is named, because the instructor's may differ. */
export function formatDateTime(timestamp: string): string {
  return new Date(timestamp).toLocaleString('en-GB', {
    weekday: 'short',
    day: 'numeric',
    month: 'long',
    year: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    timeZoneName: 'short',
  });
}
