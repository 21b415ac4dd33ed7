import { counted } from '../wording';

/** A lab's hidden checks, as in "1 more check, worth 2 points,". An older link does not give their points. */
export function pendingText({ withheld, pending }: { withheld: number; pending: number }): string {
  const checks = counted(withheld, 'more check');
  return pending > 0 ? `${checks}, worth ${counted(pending, 'point')},` : checks;
}
