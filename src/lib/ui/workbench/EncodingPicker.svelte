<script lang="ts">
  import type { DecodedSource } from '../../assembler/source/decode';
  import { ENCODING_LABELS } from '../../assembler/source/encodings';
  import MenuButton from '../shell/MenuButton.svelte';
  import type { Workspace } from './workspace.svelte';
  import { replaceFile } from './project/changes';
  import { encodingChoices, readAs } from './project/file-text';

  let { workspace, source }: { workspace: Workspace; source: DecodedSource } = $props();
  const id = $props.id();
  const name = $derived(source.encoding.toUpperCase());
</script>

<MenuButton label="Encoding: {name}" look="quiet small">
  {#snippet face()}
    {#if source.doubt}<span class="badge warn">{name}?</span>{:else}{name}{/if}
  {/snippet}
  <fieldset>
    <legend>How {workspace.file.name} is read</legend>
    {#each encodingChoices(workspace.file) as { encoding, preview } (encoding)}
      <label>
        <input
          type="radio"
          name={id}
          checked={encoding === source.encoding}
          onclick={() =>
            workspace.change(replaceFile(workspace.project, readAs(workspace.file, encoding)))}
        />
        {ENCODING_LABELS[encoding]}
        <samp>{preview}</samp>
      </label>
    {:else}
      <p class="muted">As {ENCODING_LABELS[source.encoding]}. Its text allows no other reading.</p>
    {/each}
  </fieldset>
</MenuButton>

<style>
  fieldset {
    width: min(28rem, 100vw - 2rem);
    min-width: 0;
    max-height: min(32rem, 60vh);
    overflow-y: auto;
    margin: 0.6rem 0.3rem 0.3rem;
    padding: 0.3rem 0 0;
    border: 0;
  }

  legend {
    padding: 0 0.6rem;
    font-weight: 600;
    overflow-wrap: anywhere;
  }

  p {
    margin: 0 0.6rem 0.4rem;
  }

  label {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    gap: 0 0.5rem;
    padding: 0.35rem 0.6rem;
    border-radius: var(--radius-small);
    cursor: pointer;
  }

  label:hover {
    background: var(--hover);
  }

  label:has(:checked) {
    background: var(--lit);
  }

  input {
    margin: 0;
  }

  samp {
    grid-column: 2;
    overflow: hidden;
    color: var(--muted);
    font-size: 0.75rem;
    text-overflow: ellipsis;
    white-space: pre;
  }
</style>
