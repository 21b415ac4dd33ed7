<script lang="ts">
  import { untrack } from 'svelte';
  import { InputError } from '../../exercise/exchange/input-error';
  import { decimal } from '../../x86/hex';
  import CopyField from '../shell/CopyField.svelte';
  import type { Workspace } from './workspace.svelte';
  import { linkTo } from './open-in-workbench';
  import { keepUsedFiles } from './project/link';
  import { decodedSourceOf } from './project/file-text';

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
    <p>
      This link holds {files.length > 3
        ? `${files.length} files`
        : files.map(({ name }) => name).join(', ')}, and opens at
      <strong>
        {moment?.step ? `step ${decimal(moment.step)}` : 'the start'}
      </strong>{moment?.inputs.length ? ', with your keys and edits' : ''}. Nothing is uploaded.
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
