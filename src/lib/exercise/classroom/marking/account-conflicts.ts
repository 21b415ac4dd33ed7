/** Handles files from different accounts that seem to belong to the same student. */
import { groupBy } from '../../../base/lists';
import { onlyItem } from '../student-index';
import { disputedSender, EVIDENCE } from './attribution';
import type { FileMark } from './file-marker';

/**
 * The strength of an account's claim. With equal evidence, the account that sent the student's own
 * id wins.
 */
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
function resolveConflict(files: readonly FileMark[]): FileMark[] {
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

/** For an account that is not on the roster, gives its plain sources the id in its hand-ins. */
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

/** Returns the same files. Those of an account whose claim lost or tied get a stand-in sender. */
export function separateAccounts(marks: readonly FileMark[]): FileMark[] {
  return [...groupBy(withIdsOfHandIns(marks), ({ sender }) => sender.id).values()].flatMap(
    resolveConflict,
  );
}
