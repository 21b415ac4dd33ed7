<script lang="ts">
  import { LIMITS } from '$lib/exercise/classroom/limits';
  import type { LabTask } from '$lib/exercise/classroom/paper';
  import type { Desk } from './desk.svelte';

  let { desk, task }: { desk: Desk; task: LabTask } = $props();
</script>

<label class="field no-print">
  <span>Your conclusions <span class="aside">for the lab report</span></span>
  <textarea
    rows="4"
    maxlength={LIMITS.prose}
    bind:value={
      () => desk.workOn(task).conclusions ?? '', (conclusions) => desk.edit(task, { conclusions })
    }></textarea>
</label>
