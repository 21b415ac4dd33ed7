/** The tasks that an instructor can pick. */
import { chapters } from 'virtual:course';
import { labs } from 'virtual:labs';
import { exerciseTask, taskKey, type Task } from '$lib/exercise/classroom/assignment';
import { labOf, type ExerciseDraft } from '$lib/exercise/classroom/exercise-draft';
import { LabError, type Lab } from '$lib/exercise/lab/lab';
import { PRACTICE_KINDS } from '$lib/exercise/practice/kinds';
import { HANDOUT_TASKS } from '../../lab/lab-entry';

export interface TaskOption {
  title: string;
  summary?: string;
  task: Task;
}

export interface TaskGroup {
  title: string;
  offers: TaskOption[];
}

const LAB_POINTS = 10;
const LESSON_POINTS = 2;
const PROBLEMS = 5;

const labOffers = labs.map(({ name, number, title, summary }): TaskOption => ({
  title: `${number}. ${title}`,
  summary,
  task: { kind: 'lab', lab: name, points: LAB_POINTS, byNumber: false },
}));

export const HANDOUT = labOffers.filter((_, index) => labs[index].number <= HANDOUT_TASKS);

export const BUILT_IN: Record<'lab' | 'lesson' | 'practice', TaskGroup[]> = {
  lab: [
    { title: 'The classic fifteen', offers: HANDOUT },
    { title: 'Towards a kernel', offers: labOffers.filter((offer) => !HANDOUT.includes(offer)) },
  ],
  lesson: chapters.map((chapter) => ({
    title: chapter.title,
    offers: chapter.lessons.map(({ id, title, summary }) => ({
      title,
      summary,
      task: { kind: 'lesson', lesson: id, points: LESSON_POINTS, byNumber: false },
    })),
  })),
  practice: [
    {
      title: 'Sets of problems',
      offers: PRACTICE_KINDS.map(({ id, title }) => ({
        title,
        task: {
          kind: 'practice',
          practice: id,
          count: PROBLEMS,
          points: PROBLEMS,
          byNumber: false,
        },
      })),
    },
  ],
};

export function titleOf(task: Task): string {
  if (task.kind === 'exercise') return task.exercise.title;
  const offers = BUILT_IN[task.kind].flatMap((group) => group.offers);
  return offers.find((offer) => taskKey(offer.task) === taskKey(task))?.title ?? taskKey(task);
}

/** The drafts that are complete enough to be given out. */
export function ownExercises(drafts: readonly ExerciseDraft[]): Lab[] {
  return drafts.flatMap((draft) => {
    try {
      return [labOf(draft)];
    } catch (error) {
      if (error instanceof LabError) return [];
      throw error;
    }
  });
}

export function ownGroup(drafts: readonly ExerciseDraft[]): TaskGroup {
  const offers = ownExercises(drafts).map((lab) => ({ title: lab.title, task: exerciseTask(lab) }));
  return { title: 'Written in this browser', offers };
}
