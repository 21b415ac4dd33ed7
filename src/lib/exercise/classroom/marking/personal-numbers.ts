/** A plain source does not name its student, but its personal numbers show which id drew them. */
import { hasMarkedLines, variantIn, variantOf, type Variant } from '../../lab/variant';
import type { Student } from '../assignment';
import { onlyItem, withMailboxes } from '../student-index';
import type { LabTask, ResolvedAssignment } from '../resolved-assignment';
import { tasksFor } from '../allocation';
import type { Sender } from './attribution';

export class PersonalNumbers {
  /** A cache of variants, by task and student id. */
  private readonly variants = new Map<string, Variant>();

  constructor(private readonly resolved: ResolvedAssignment) {}

  /** The id, among the sender's own, whose personal numbers are in the source. */
  idIn(source: string, task: LabTask, { id, aliases, account }: Sender): string | undefined {
    const ids = [id, ...aliases, ...(account?.ids ?? [])];
    return withMailboxes(ids).find(this.fits(source, task));
  }

  /** The only student of the roster who has this task with these numbers. */
  studentIn(source: string, task: LabTask): Student | undefined {
    const { assignment, tasks } = this.resolved;
    const fits = this.fits(source, task);
    const hasTask = ({ number }: Student): boolean => tasksFor(tasks, number).includes(task);
    return onlyItem(assignment.roster.filter((student) => hasTask(student) && fits(student.id)));
  }

  private fits(source: string, { key, lab }: LabTask): (id: string) => boolean {
    // Lines marked `@variant` get the numbers of any student, so they identify nobody.
    const isPersonal = this.resolved.assignment.personal && !hasMarkedLines(source);
    const written = isPersonal ? [...variantIn(source, lab)] : [];
    return (id) => {
      if (written.length === 0) return false;
      const variant = this.variants.get(`${key} ${id}`) ?? variantOf(lab, id);
      this.variants.set(`${key} ${id}`, variant);
      return written.every(([name, value]) => variant.get(name) === value);
    };
  }
}
