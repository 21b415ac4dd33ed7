<!-- @component Saves the student's progress as a file, and adds one that was saved elsewhere. -->
<script lang="ts">
  import { plural } from '../../base/plural';
  import { download } from '../shell/download';
  import Icon from '../shell/Icon.svelte';
  import { packProgress, ProgressError, readProgressFile } from './progress-format';
  import { progress } from './progress.svelte';

  const LARGEST_FILE = 1_000_000;

  let picker: HTMLInputElement;
  let outcome = $state<{ ok: boolean; text: string }>();

  function save(): void {
    const text = JSON.stringify(packProgress(progress.pages), null, 2);
    download('ringside-progress.json', text, 'application/json');
  }

  async function open(): Promise<void> {
    const file = picker.files?.[0];
    if (!file) return;
    try {
      if (file.size > LARGEST_FILE) throw new ProgressError('A progress file is under 1 MB.');
      const pages = readProgressFile(new Uint8Array(await file.arrayBuffer()));
      progress.add(pages);
      const done = Object.values(pages).filter((page) => page.done).length;
      outcome = {
        ok: true,
        text: plural(done, {
          one: 'Imported, with 1 finished lesson.',
          other: `Imported, with ${done} finished lessons.`,
        }),
      };
    } catch (error) {
      if (!(error instanceof ProgressError)) throw error;
      outcome = { ok: false, text: `${error.message} Nothing was changed.` };
    }
    picker.value = '';
  }
</script>

<section class="no-print" aria-label="Your progress">
  <p class="muted">Your progress stays in this browser. A file carries it to another.</p>
  <button class="button" onclick={save}><Icon name="download" /> Export progress</button>
  <button class="button" onclick={() => picker.click()}>
    <Icon name="upload" /> Import progress
  </button>
  <input bind:this={picker} type="file" accept=".json,application/json" hidden onchange={open} />
  <div role="status">
    {#if outcome}<p class={['notice', outcome.ok ? 'pass' : 'fail']}>{outcome.text}</p>{/if}
  </div>
</section>

<style>
  section {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
    padding-top: 1.5rem;
    border-top: 1px solid var(--line);
  }

  .muted {
    margin: 0 auto 0 0;
    font-size: 0.875rem;
  }

  div {
    width: 100%;
  }
</style>
