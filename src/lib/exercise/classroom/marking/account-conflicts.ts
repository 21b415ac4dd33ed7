/** Keeps one account's file from displacing another's, when both seem to be one student's. */
import { onlyItem } from '../student-index';
import { disputedSender, EVIDENCE } from './attribution';
import type { FileMark } from './file-marker';
import { groupBy } from './submissions';

/** Between two accounts with the student's name, the one that sent the student's id is theirs. */
function strength(files: readonly FileMark[]): number {
  return Math.max(
    ...files.map(({ evidence, hasOwnId }) => 2 * EVIDENCE.indexOf(evidence) + Number(hasOwnId)),
  );
}

function disputed(file: FileMark, rivals: readonly string[]): FileMark {
  const { id } = file.sender;
  const note = `It seems to be the file of ${id}, but another account sent one too: ${rivals.join('; ')}.`;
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
  const winner = onlyItem(accounts.filter((own) => strength(own) === strongest));
  return files.map((file) => {
    const own = accounts.find((list) => list.includes(file));
    if (!own || own === winner || file.evidence === 'instructor') return file;
    const rivals = (winner ? [winner] : accounts.filter((list) => list !== own)).slice(0, 3);
    return disputed(
      file,
      rivals.map(([{ path }]) => path),
    );
  });
}

/** Off the roster, a plain source has no id but that of a hand-in from the same account. */
function withIdsOfHandIns(marks: readonly FileMark[]): FileMark[] {
  const isUnlisted = ({ sender, evidence }: FileMark): boolean =>
    sender.account !== undefined && !sender.onRoster && evidence !== 'instructor';
  const handIns = marks.filter((file) => isUnlisted(file) && file.savedAt);
  const byAccount = groupBy(handIns, ({ sender }) => sender.account?.key ?? '');
  return marks.map((file) => {
    if (!isUnlisted(file) || file.savedAt) return file;
    const own = byAccount.get(file.sender.account?.key ?? '') ?? [];
    if (new Set(own.map(({ sender }) => sender.id)).size !== 1) return file;
    return { ...file, sender: own[0].sender, evidence: own[0].evidence };
  });
}

/** Gives the same files, but those of an account that lost or tied get a sender of their own. */
export function separateAccounts(marks: readonly FileMark[]): FileMark[] {
  return [...groupBy(withIdsOfHandIns(marks), ({ sender }) => sender.id).values()].flatMap(settle);
}
