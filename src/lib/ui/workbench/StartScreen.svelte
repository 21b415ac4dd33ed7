<!-- @component The workbench with no program open. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { counted } from '../../base/plural';
  import Icon from '../shell/Icon.svelte';
  import { BLANK_PROJECTS, EXAMPLE_PROJECTS } from './examples';
  import { savedProjects } from './saved-projects.svelte';
  import type { Notices } from './notices.svelte';
  import type { Project } from './project/project';

  interface Props {
    /** Whether storage has been read. */
    ready: boolean;
    notices: Notices;
    messages: Snippet;
    pick: () => void;
    open: (project: Project) => void;
  }

  let { ready, notices, messages, pick, open }: Props = $props();
  const when = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

  async function remove(id: string): Promise<void> {
    const project = await savedProjects.delete(id);
    if (!project) return;
    const undo = { title: 'Bring it back', act: () => savedProjects.add(project) };
    notices.show([`“${project.title}” was deleted.`], undo);
  }
</script>

<div class="page">
  <h1>Workbench</h1>
  <p class="lead">
    Bring the TASM, MASM or NASM files of your course just as they are, and step through them. They
    stay in your browser.
  </p>
  {@render messages()}
  <div class="drop">
    <Icon name="upload" size={26} />
    <p><strong>Drop files anywhere on this page</strong></p>
    <p class="muted">Sources, a folder, a zip, a .com, an .exe, a ROM or a disk image</p>
    <div class="ways">
      <button class="button primary large" disabled={!ready} onclick={pick}>Open files</button>
      {#each Object.values(BLANK_PROJECTS) as blank (blank)}
        <button class="button large" disabled={!ready} onclick={() => open(blank)}>
          {blank.title}
        </button>
      {/each}
    </div>
    <noscript><p class="notice warn">The workbench needs JavaScript.</p></noscript>
  </div>

  {#if ready && savedProjects.entries.length > 0}
    <h2>Your programs</h2>
    <ul class="saved plain-list">
      {#each savedProjects.entries as { id, title, files, changed, problem } (id)}
        <li>
          {#if problem}
            <p class="muted">{problem} It is left as it is.</p>
          {:else}
            <button class="row" onclick={() => notices.attempt(() => savedProjects.open(id))}>
              <strong>{title}</strong>
              <span class="muted">
                {counted(files, 'file', 'files')} · {when.format(changed)}
              </span>
            </button>
            <button
              class="button quiet icon"
              title="Delete"
              aria-label="Delete {title}"
              onclick={() => notices.attempt(() => remove(id))}
            >
              <Icon name="trash" />
            </button>
          {/if}
        </li>
      {/each}
    </ul>
  {/if}

  <h2>Examples</h2>
  <ul class="examples plain-list">
    {#each EXAMPLE_PROJECTS as { project, dialect, summary } (project)}
      <li>
        <button class="card" disabled={!ready} onclick={() => open(project)}>
          <strong>{project.title}</strong>
          <span class="badge">{dialect}</span>
          <span class="muted">{summary}</span>
        </button>
      </li>
    {/each}
  </ul>
</div>

<style>
  .lead {
    margin: 0.75rem 0 1.5rem;
  }

  h2 {
    margin: 2.25rem 0 0.75rem;
  }

  p {
    margin: 0;
  }

  .drop {
    display: grid;
    justify-items: center;
    gap: 0.3rem;
    padding: 2rem 1rem;
    border: 1.5px dashed var(--line-strong);
    border-radius: var(--radius);
    background: var(--sunken);
    text-align: center;
  }

  .muted {
    font-size: 0.875rem;
  }

  .ways {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 0.5rem;
    margin-top: 1rem;
  }

  @media (width < 40rem) {
    .ways {
      flex-direction: column;
    }
  }

  .saved li {
    display: flex;
    align-items: center;
    gap: 0.25rem;
    min-height: 2.75rem;
    border-bottom: 1px solid var(--line);
  }

  .row {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    align-items: baseline;
    justify-content: space-between;
    gap: 0 1rem;
    min-width: 0;
    margin-left: -0.5rem;
    padding: 0.4rem 0.5rem;
    border-radius: var(--radius-small);
    text-align: left;
    overflow-wrap: anywhere;
  }

  strong {
    font-weight: 600;
  }

  .row:hover,
  .card:hover {
    background: var(--hover);
  }

  .examples {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 20rem), 1fr));
    gap: 0.75rem;
  }

  @media (width >= 48rem) {
    .examples {
      grid-template-columns: 1fr 1fr;
    }
  }

  .card {
    display: grid;
    grid-template-columns: 1fr auto;
    align-content: start;
    align-items: center;
    gap: 0.25rem 0.5rem;
    width: 100%;
    height: 100%;
    text-align: left;
  }

  .card .muted {
    grid-column: 1 / -1;
  }
</style>
