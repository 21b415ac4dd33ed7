/** The account that sent a file, as a learning platform reports it. A student cannot forge it. */
export interface Account {
  /** Tells two accounts apart, even if they have the same name. */
  key: string;
  /** Its logins, student ids and email addresses. */
  ids: string[];
  /** The platform's own number for it, which a roster has only if it came from that platform. */
  serial?: string;
  name?: string;
}

export function accountName({ name, ids, key }: Account): string {
  return name ?? ids.at(0) ?? key;
}
