<script lang="ts">
  import { labs } from 'virtual:labs';
  import LabList from '$lib/ui/lab/LabList.svelte';
  import { HANDOUT_TASKS } from '$lib/ui/lab/lab-entry';
  import PageHead from '$lib/ui/shell/PageHead.svelte';

  const description =
    'Write the program yourself. The checks run it with inputs of their own and watch the machine, so any correct program passes, and a failed check takes you to the step where it went wrong.';
  const further = labs.filter(({ number }) => number > HANDOUT_TASKS);
</script>

<PageHead title="Labs" {description} />
<div class="page">
  <h1>Labs</h1>
  <p class="lead">{description}</p>
  <LabList title="The classic fifteen" labs={labs.filter(({ number }) => number <= HANDOUT_TASKS)}>
    Each is one change to a TASM program that enters protected mode, prints through an interrupt
    gate and returns to DOS. They keep the numbers and vectors that courses use, and can be done in
    any order.
  </LabList>
  {#if further.length > 0}
    <LabList title="Towards a kernel" labs={further}>
      Larger pieces of a protected, paged, multitasking system.
    </LabList>
  {/if}
</div>
