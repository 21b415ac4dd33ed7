import type { Session } from '../debugger/session';

export type LoggedEdit = Session['edits'][number];

/** Repeats the edits of another session in a new one, at the same steps. */
export function replayEdits(session: Session, edits: readonly LoggedEdit[]): void {
  for (const { step, edit } of edits) {
    session.seek(step);
    session.edit(edit);
  }
}
