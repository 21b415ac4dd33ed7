import { quantity } from '../quantities';

/** What each page says about a lab's hidden checks. An older link does not give their points. */
export function describeHiddenChecks({
  withheld,
  pending,
}: {
  withheld: number;
  pending: number;
}): Record<'overview' | 'task' | 'report', string> {
  const [checks, points] = [quantity(withheld, 'moreCheck'), quantity(pending, 'point')];
  if (pending > 0) {
    return {
      overview: `${checks}, worth ${points}, when it is marked`,
      task: `Your instructor will run ${checks}, worth ${points}, that you cannot see.`,
      report: `The instructor runs ${checks}, worth ${points}, when marking.`,
    };
  }
  return {
    overview: `${checks} when it is marked`,
    task: `Your instructor will run ${checks} that you cannot see.`,
    report: `The instructor runs ${checks} when marking.`,
  };
}
