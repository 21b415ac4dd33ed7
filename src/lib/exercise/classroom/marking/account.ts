/** The sender as a learning platform named them, which a student cannot choose. */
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
