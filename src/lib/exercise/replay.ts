import type { Session } from '../debugger/session';

export type LoggedEdit = Session['edits'][number];

/** Makes a fresh session's history that of another one: the same edits at the same steps. */
export function replayEdits(session: Session, edits: readonly LoggedEdit[]): void {
  for (const { step, edit } of edits) {
    session.seek(step);
    session.edit(edit);
  }
}
