<script lang="ts">
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import type { LabTask } from '$lib/exercise/classroom/resolved-assignment';
  import type { StudentWork } from './student-work.svelte';

  let { studentWork, task }: { studentWork: StudentWork; task: LabTask } = $props();
</script>

<label class="field no-print">
  <span>Your conclusions <span class="aside">for the lab report</span></span>
  <textarea
    rows="4"
    maxlength={CLASSROOM_LIMITS.prose}
    bind:value={
      () => studentWork.workOn(task).conclusions ?? '',
      (conclusions) => studentWork.edit(task, { conclusions })
    }></textarea>
</label>
