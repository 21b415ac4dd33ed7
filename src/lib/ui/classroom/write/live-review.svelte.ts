import { labOf, type ExerciseDraft } from '$lib/exercise/classroom/exercise-draft';
import { reviewExercise, type ExerciseReview } from '$lib/exercise/classroom/review';
import { LabError, type Lab } from '$lib/exercise/lab/lab';
import { JobScheduler } from '../../debugger/job-scheduler';
import { inSlices } from '../in-slices';

const TYPING_PAUSE_MS = 400;

function validate(draft: ExerciseDraft): { lab?: Lab; mistake?: LabError } {
  try {
    return { lab: labOf(draft) };
  } catch (error) {
    if (error instanceof LabError) return { mistake: error };
    throw error;
  }
}

/** The verdict on a draft, worked out again whenever typing pauses. */
export class LiveReview {
  lab = $state.raw<Lab>();
  mistake = $state.raw<LabError>();
  review = $state.raw<ExerciseReview>();
  /** The draft has changed since the verdict. */
  pending = $state(true);
  readonly #runner = new JobScheduler(() => {});

  /** Make it while a component is set up. */
  constructor(read: () => ExerciseDraft) {
    $effect(() => {
      const draft = $state.snapshot(read());
      this.pending = true;
      const timer = setTimeout(() => void this.#judge(draft), TYPING_PAUSE_MS);
      return () => {
        clearTimeout(timer);
        this.#runner.stop();
      };
    });
  }

  async #judge(draft: ExerciseDraft): Promise<void> {
    const { lab, mistake } = validate(draft);
    [this.lab, this.mistake] = [lab, mistake];
    try {
      const found = lab && (await inSlices(this.#runner, reviewExercise(lab)));
      if (lab && !found) return;
      this.review = found;
    } catch (error) {
      this.review = undefined;
      this.mistake = new LabError(error instanceof Error ? error.message : String(error));
    }
    this.pending = false;
  }
}
