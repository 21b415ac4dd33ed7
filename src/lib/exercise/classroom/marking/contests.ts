/** Keeps one account's file from displacing another's, when both seem to be one student's. */
import { only } from '../directory';
import { accountName } from './account';
import { disputedSender, EVIDENCE } from './attribution';
import type { FileMark } from './file-marker';
import { groupBy } from './gather';

/** Between two accounts with the student's name, the one that sent the student's id is theirs. */
function strength(files: readonly FileMark[]): number {
  return Math.max(
    ...files.map(({ evidence, hasOwnId }) => 2 * EVIDENCE.indexOf(evidence) + Number(hasOwnId)),
  );
}

function disputed(file: FileMark, rivals: readonly string[]): FileMark {
  const { id } = file.sender;
  const note = `It seems to be the file of ${id}, but so does one from ${rivals.join(' and one from ')}.`;
  return {
    ...file,
    sender: disputedSender(file.sender),
    flagged: true,
    candidates: [id],
    notes: [note],
  };
}

/** The files of one student. Only the account with the best claim keeps them. */
function settle(files: readonly FileMark[]): FileMark[] {
  const sent = files.filter(({ sender, problem }) => sender.account && problem === undefined);
  const accounts = [...groupBy(sent, ({ sender }) => sender.account?.key ?? '').values()];
  if (accounts.length < 2) return [...files];
  const strongest = Math.max(...accounts.map(strength));
  const winner = only(accounts.filter((own) => strength(own) === strongest));
  return files.map((file) => {
    const own = accounts.find((list) => list.includes(file));
    if (!own || own === winner || file.evidence === 'instructor') return file;
    const rivals = (winner ? [winner] : accounts.filter((list) => list !== own)).slice(0, 3);
    const names = rivals.flatMap(([{ sender }]) => sender.account ?? []).map(accountName);
    return disputed(file, names);
  });
}

/** Gives the same files, but those of an account that lost or tied get a sender of their own. */
export function separateAccounts(marks: readonly FileMark[]): FileMark[] {
  return [...groupBy(marks, ({ sender }) => sender.id).values()].flatMap(settle);
}
