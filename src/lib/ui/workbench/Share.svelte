<script lang="ts">
  import { untrack } from 'svelte';
  import { InputError } from '../../exercise/exchange/input-error';
  import type { Bench } from './bench.svelte';
  import { linkTo } from './open-in-workbench';
  import { withOnly } from './project/link';
  import { sourceOf } from './project/file-text';

  /** Some mail and chat programs cut a link at about this length. */
  const SAFE_CHARACTERS = 8000;

  let { bench }: { bench: Bench } = $props();
  let field = $state<HTMLInputElement>();
  let copied = $state('');

  const link = untrack(() => {
    const { project, built, loaded, isBuilt, isLoaded } = bench;
    const sources = (): string[] => project.files.filter(sourceOf).map(({ name }) => name);
    const shared = withOnly(project, isBuilt && built?.program ? built.used : sources());
    const moment = isLoaded ? loaded?.view.session.moment : undefined;
    try {
      return { url: linkTo({ project: shared, moment }), files: shared.files, moment };
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  });

  async function copy(url: string): Promise<void> {
    field?.select();
    try {
      await navigator.clipboard.writeText(url);
      copied = 'Copied.';
    } catch {
      copied = 'The link is selected. Press Ctrl+C to copy it.';
    }
  }
</script>

<div class="share">
  {#if typeof link === 'string'}
    <p class="notice fail">{link}</p>
  {:else}
    {@const { url, files, moment } = link}
    <p>
      This link holds {files.length > 3
        ? `${files.length} files`
        : files.map(({ name }) => name).join(', ')}, and opens at
      <strong>
        {moment?.step ? `step ${moment.step.toLocaleString('en')}` : 'the start'}
      </strong>{moment?.inputs.length ? ', with your keys and edits' : ''}. Nothing is uploaded.
    </p>
    <div class="row">
      <input
        bind:this={field}
        class="mono"
        aria-label="Link"
        readonly
        value={url}
        onfocus={() => field?.select()}
      />
      <button class="button primary" onclick={() => copy(url)}>Copy</button>
    </div>
    <p class="muted" role="status">
      {copied || `${url.length.toLocaleString('en')} characters.`}
      {#if url.length > SAFE_CHARACTERS}Some mail and chat programs cut a link this long.{/if}
    </p>
  {/if}
</div>

<style>
  .share {
    display: grid;
    gap: 0.5rem;
    width: min(24rem, 100vw - 1.25rem);
    padding: 0.8rem;
    overflow-wrap: anywhere;
  }

  p {
    margin: 0;
  }

  .row {
    display: flex;
    gap: 0.4rem;
  }

  input {
    flex: 1;
    width: 0;
    font-size: 0.75rem;
  }
</style>
