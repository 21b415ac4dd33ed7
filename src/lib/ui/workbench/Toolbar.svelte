<script lang="ts">
  import Icon from '../shell/Icon.svelte';
  import MenuButton from '../shell/MenuButton.svelte';
  import type { Workspace } from './workspace.svelte';
  import Downloads from './Downloads.svelte';
  import { savedProjects } from './saved-projects.svelte';
  import type { Notices } from './notices.svelte';
  import Settings from './Settings.svelte';
  import Share from './Share.svelte';

  let {
    workspace,
    notices,
    pick,
  }: { workspace: Workspace; notices: Notices; pick: (add: boolean) => void } = $props();

  function retitle({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    currentTarget.value = currentTarget.value.trim() || workspace.project.title;
    workspace.change({ ...workspace.project, title: currentTarget.value });
  }
</script>

<div class="toolbar">
  <button
    class="button quiet"
    aria-label="Programs"
    onclick={() => notices.attempt(() => savedProjects.close())}
  >
    <Icon name="left" size={14} /><span class="word">Programs</span>
  </button>
  <input aria-label="Title" maxlength="100" value={workspace.project.title} onchange={retitle} />
  <span class="saving muted" data-testid="saving">
    {savedProjects.failure ? 'Not saved' : savedProjects.unsaved.size > 0 ? 'Saving' : 'Saved'}
  </span>
  <button class="button quiet open" aria-label="Open files" onclick={() => pick(false)}>
    <Icon name="upload" /><span class="word">Open</span>
  </button>
  <MenuButton label="Download" look="quiet">
    {#snippet face()}<Icon name="download" /><span class="word">Download</span>{/snippet}
    {#snippet children(close)}<Downloads {workspace} {notices} {close} />{/snippet}
  </MenuButton>
  <MenuButton label="Share" look="quiet">
    {#snippet face()}<Icon name="link" /><span class="word">Share</span>{/snippet}
    <Share {workspace} />
  </MenuButton>
  <MenuButton label="Settings" look="quiet">
    {#snippet face()}<Icon name="settings" /><span class="word">Settings</span>{/snippet}
    <Settings {workspace} />
  </MenuButton>
  <button
    class="button primary run"
    title="Assemble and run (Ctrl+Enter)"
    aria-label="Assemble and run"
    onclick={() => workspace.run()}
  >
    <Icon name="play" size={13} /><span class="word">Assemble and run</span>
  </button>
</div>

<style>
  .toolbar {
    display: flex;
    flex: none;
    align-items: center;
    gap: 0.125rem;
    padding: 0.35rem clamp(0.5rem, 1vw, 1rem) 0.35rem clamp(0.25rem, 0.6vw, 0.75rem);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }

  input {
    min-width: 3rem;
    max-width: 24rem;
    padding-inline: 0.4rem;
    border-color: transparent;
    font-weight: 600;
    text-overflow: ellipsis;
    field-sizing: content;
  }

  input:hover {
    border-color: var(--line-strong);
  }

  .saving {
    margin-left: 0.25rem;
    font-size: 0.75rem;
    white-space: nowrap;
  }

  .open {
    margin-left: auto;
  }

  .run {
    margin-left: 0.35rem;
  }

  @media (width < 52rem) {
    .word {
      display: none;
    }

    .toolbar > :global(.button) {
      flex: none;
      width: 2.125rem;
      padding: 0;
    }
  }

  @media (width < 30rem) {
    .saving {
      display: none;
    }
  }
</style>
