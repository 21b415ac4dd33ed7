<!-- @component The diagnosis's part of the status bar: the way to the report, and the undo of a repair. -->
<script lang="ts">
  import { tick } from 'svelte';
  import Icon from '../shell/Icon.svelte';
  import type { Investigation } from './investigation.svelte';
  import type { RepairPolicy } from './program-editor';

  let { investigation, repairs }: { investigation: Investigation; repairs: RepairPolicy } =
    $props();
  const { summary } = $derived(investigation);
  const editor = $derived(typeof repairs === 'string' ? undefined : repairs);
  /** Once the user has changed the repaired file, going back to the old text would lose that work. */
  const applied = $derived.by(() => {
    const repair = editor?.appliedRepair;
    return repair && editor.textOf(repair.file) === repair.after ? repair : undefined;
  });
  let result: HTMLElement;
  let opener = $state<HTMLElement>();
  let undo = $state<HTMLElement>();

  /** Takes the focus when the report, which had it, has gone. */
  export async function focus(): Promise<void> {
    await tick();
    (undo ?? opener ?? result).focus();
  }
</script>

<span
  class="visually-hidden"
  aria-live="polite"
  tabindex="-1"
  data-testid="diagnosis-result"
  bind:this={result}
>
  {investigation.announcement}
</span>
{#if summary || investigation.mayBeStuck}
  <button
    class="button small"
    aria-pressed={summary ? investigation.open : undefined}
    onclick={() => (summary ? investigation.toggle() : investigation.show())}
    bind:this={opener}
  >
    {summary ?? 'Look for mistakes'}
  </button>
{/if}
{#if applied}
  <button
    class="button small"
    onclick={() => editor?.replaceAndRun(applied.file, applied.before)}
    bind:this={undo}
  >
    <Icon name="undo" size={13} /> Undo the repair of line {applied.line}
  </button>
{/if}
