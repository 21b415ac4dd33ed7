/** What Gradescope tells an autograder about a submission, and what it wants back. */
import * as v from 'valibot';
import { InputError } from '../../exchange/input-error';
import { parseJson } from '../../exchange/stored';
import { CLASSROOM_LIMITS } from '../limits';
import type { Account } from '../marking/account';
import { taskReports } from '../marking/exports';
import { isCounted, isDisputed, type MarkRow } from '../marking/rows';
import type { ResolvedAssignment } from '../resolved-assignment';

/** Gradescope puts this file beside the folder of the submission. */
export const METADATA_FILE = 'submission_metadata.json';

const text = v.nullish(v.pipe(v.union([v.string(), v.number()]), v.transform(String), v.trim()));
const metadataSchema = v.object({
  users: v.array(v.object({ id: text, sid: text, email: text, name: text })),
});

/** The accounts that sent a submission. There are none when an instructor tests the autograder. */
export function readSubmitters(content: Uint8Array | string): Account[] {
  // The limit is high because the file also holds the results of every earlier submission.
  const data = parseJson(content, 10 * CLASSROOM_LIMITS.assignmentBytes, 'metadata');
  const result = v.safeParse(metadataSchema, data);
  if (!result.success) throw new InputError('It has no list of "users", as Gradescope writes it.');
  return result.output.users.map(({ id, sid, email, name }) => ({
    key: id || email || name || '',
    ids: [sid ?? '', email ?? ''].filter(Boolean),
    name: name || undefined,
  }));
}

/** Results that give no mark, and say why. */
export function gradescopeRefusal(output: string): object {
  return { score: 0, output, output_format: 'text', tests: [] };
}

function whoWasMarked({ id, name, account, isUnmatched }: MarkRow): string {
  if (isUnmatched && !account)
    return 'Gradescope named no submitter, so it is not known whose this is.';
  const who = name && name !== id ? `${name} (${id})` : id;
  const marked = `This was marked as the work of ${who}.`;
  return account
    ? marked
    : `${marked} Gradescope named no submitter, so it was not checked who sent it.`;
}

/** Gradescope's results.json for the rows of one submission. */
export function gradescopeResults(resolved: ResolvedAssignment, rows: readonly MarkRow[]): object {
  const sent = rows.filter(({ status }) => status !== 'missing');
  const marked = sent.filter((row) => isCounted(row) && !isDisputed(row));
  // A group sends one submission and gets one mark.
  const [row] = marked.toSorted((a, b) => (b.score ?? 0) - (a.score ?? 0));
  const notes = sent.flatMap(({ files, notes }) => {
    const names = files.map((path) => path.replace(/^.*\//, '')).join(', ');
    return notes.map((note) => `${names}: ${note}`);
  });
  if (!row) {
    const cause = sent.some(isDisputed)
      ? 'This was not marked, because it could not be tied to your account. If it is your own work, ask your instructor to put your email address on the roster.'
      : 'There is no hand-in or program to mark.';
    return gradescopeRefusal([cause, ...notes].join('\n'));
  }
  const tests = taskReports(resolved, row).flatMap(({ title: task, checks }) =>
    checks.map(({ title, hidden, passed, score, points, message }) => ({
      name: `${task}: ${title}`,
      score,
      max_score: points,
      status: passed ? 'passed' : 'failed',
      output: message ?? '',
      visibility: hidden ? 'after_published' : 'visible',
    })),
  );
  const output = [whoWasMarked(row), ...notes].join('\n');
  return { score: row.score ?? 0, output, output_format: 'text', tests };
}
