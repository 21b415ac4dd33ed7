<script lang="ts">
  import { onMount } from 'svelte';
  import { chapters } from 'virtual:course';
  import { labs } from 'virtual:labs';
  import { lessons } from 'virtual:lessons';
  import CopyField from '../../shell/CopyField.svelte';
  import { absoluteLink } from '../links';
  import Step from '../Step.svelte';
  import { fragmentFor, FRAME_HEIGHT, frameSnippet } from './targets';

  let picked = $state('');
  let pasted = $state('');
  let machine = $state('');
  const fragment = $derived(pasted.trim() ? fragmentFor(pasted) : picked);
  const entry = $derived(
    chapters.flatMap((chapter) => chapter.lessons).find(({ id }) => fragment === `#lesson=${id}`),
  );
  const title = $derived(
    entry?.title ?? labs.find(({ name }) => fragment === `#lab=${name}`)?.title,
  );
  const url = $derived(
    fragment && absoluteLink('/embed/', fragment + (machine && `&machine=${machine}`)),
  );

  onMount(() => (pasted = fragmentFor(location.hash) ? location.href : ''));
</script>

<Step
  title="Choose"
  about="For a program of your own, make a link with Share in the workbench. It keeps the step that you are at."
>
  <div class="cluster">
    <label class="field grow">
      A lesson’s machine, or a lab
      <select bind:value={picked} onchange={() => (pasted = machine = '')}>
        <option value="" disabled>Choose…</option>
        {#each chapters as chapter (chapter.id)}
          <optgroup label={chapter.title}>
            {#each chapter.lessons as { id, title } (id)}<option value="#lesson={id}">
                {title}
              </option>{/each}
          </optgroup>
        {/each}
        <optgroup label="Labs">
          {#each labs as { name, number, title } (name)}<option value="#lab={name}">
              {number}. {title}
            </option>{/each}
        </optgroup>
      </select>
    </label>
    {#if entry}
      {#await lessons[entry.id]() then { machines }}
        {#if machines.length > 1}
          <label class="field">
            Which machine
            <select bind:value={machine}>
              {#each machines as { id, title }, index (id)}<option value={index ? id : ''}>
                  {title}
                </option>{/each}
            </select>
          </label>
        {/if}
      {/await}
    {/if}
  </div>
  <label class="field">
    <span>Or paste a link <span class="aside">to an assignment or a workbench program</span></span>
    <input bind:value={pasted} oninput={() => (picked = machine = '')} />
  </label>
  {#if pasted.trim() && !fragment}
    <p class="notice fail" role="alert">
      This is no link to a lesson, a lab, an assignment or a program.
    </p>
  {/if}
</Step>

<Step title="Copy" about="Paste it into the HTML view of your course page’s editor.">
  {#if url}
    <CopyField
      label="Snippet"
      value={frameSnippet(url, title ? `Ringside: ${title}` : 'Ringside')}
    />
  {:else}
    <p class="notice">Choose something, and its snippet appears here.</p>
  {/if}
</Step>
{#if url}
  {#key url}<iframe src={url} title="Preview" height={FRAME_HEIGHT}></iframe>{/key}
{/if}

<style>
  iframe {
    width: 100%;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-small);
  }
</style>
