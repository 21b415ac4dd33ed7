/** The types that say which student a file belongs to, and on what evidence. */
import { normalizeStudent } from '../../lab/variant';
import type { Student } from '../assignment';
import { accountName, type Account } from './account';

export interface Sender {
  id: string;
  name: string;
  number?: number;
  /** Other ids, by which a gradebook may know them. */
  aliases: string[];
  account?: Account;
  onRoster: boolean;
  /** There is a roster and they are not on it, or it is not clear who they are. */
  isUnmatched: boolean;
}

/** The kinds of evidence that a file belongs to its sender, from the weakest to the strongest. */
export const EVIDENCE = [
  /** One part of the file names the sender, and another names a classmate. */
  'conflict',
  /** The name in a hand-in whose id is not on the roster. */
  'name',
  /** The id in a hand-in, or the name of a plain source. */
  'file',
  'account',
  'instructor',
] as const;

export type Evidence = (typeof EVIDENCE)[number];

export interface Attribution {
  sender: Sender;
  evidence: Evidence;
  /** Whether the id in the file is the sender's. */
  hasOwnId: boolean;
  /**
   * The id from which a hand-in's variant is drawn. It is the id in the hand-in, unless that is a
   * classmate's.
   */
  seed: string;
  flagged: boolean;
  /** The ids of the possible owners, if the owner is in doubt. */
  candidates: string[];
  notes: string[];
}

export function senderOf({ id, name, number, aliases }: Student, account?: Account): Sender {
  return { id, name, number, aliases, account, onRoster: true, isUnmatched: false };
}

/** A stand-in sender for a file whose owner is in doubt. Its id is one that no student has. */
export function disputedSender({ id, name, number, account }: Sender): Sender {
  const known = account ? accountName(account) : id;
  const which = account && account.key !== known ? ` ${account.key}` : '';
  return {
    id: `${normalizeStudent(known)}${which} (?)`,
    name: account ? known : name,
    number,
    aliases: [],
    account,
    onRoster: false,
    isUnmatched: true,
  };
}

export function attribution(
  sender: Sender,
  evidence: Evidence,
  more: Partial<Attribution> = {},
): Attribution {
  const plain = { hasOwnId: false, seed: sender.id, flagged: false, candidates: [], notes: [] };
  return { sender, evidence, ...plain, ...more };
}
