<script lang="ts">
  import { untrack } from 'svelte';
  import { counted } from '../../base/plural';
  import { InputError } from '../../exercise/exchange/input-error';
  import { decimal } from '../../x86/hex';
  import CopyField from '../shell/CopyField.svelte';
  import type { Workspace } from './workspace.svelte';
  import { linkTo } from './open-in-workbench';
  import { keepUsedFiles } from './project/link';
  import { decodedSourceOf } from './project/file-text';

  const MOST_NAMES_LISTED = 3;

  let { workspace }: { workspace: Workspace } = $props();

  const link = untrack(() => {
    const { project, built, loaded, isBuilt, isLoaded } = workspace;
    const sources = (): string[] => project.files.filter(decodedSourceOf).map(({ name }) => name);
    const shared = keepUsedFiles(project, isBuilt && built?.program ? built.used : sources());
    const moment = isLoaded ? loaded?.view.session.moment : undefined;
    try {
      return { url: linkTo({ project: shared, moment }), files: shared.files, moment };
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  });
</script>

<div class="share">
  {#if typeof link === 'string'}
    <p class="notice fail">{link}</p>
  {:else}
    {@const { url, files, moment } = link}
    {@const contents =
      files.length > MOST_NAMES_LISTED
        ? counted(files.length, 'file', 'files')
        : files.map(({ name }) => name).join(', ')}
    {@const step = decimal(moment?.step ?? 0)}
    <p>
      {#if moment?.step && moment.inputs.length > 0}
        This link holds {contents}, and opens at <strong>step {step}</strong>, with your keys and
        edits.
      {:else if moment?.step}
        This link holds {contents}, and opens at <strong>step {step}</strong>.
      {:else if moment?.inputs.length}
        This link holds {contents}, and opens at <strong>the start</strong>, with your keys and
        edits.
      {:else}
        This link holds {contents}, and opens at <strong>the start</strong>.
      {/if}
      Nothing is uploaded.
    </p>
    <CopyField label="Link" value={url} isLink />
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
</style>
