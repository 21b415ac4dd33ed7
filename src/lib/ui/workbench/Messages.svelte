<!-- @component The workbench's messages about storage, and about the user's last action. -->
<script lang="ts">
  import Icon from '../shell/Icon.svelte';
  import { savedProjects } from './saved-projects.svelte';
  import type { Notices } from './notices.svelte';
  import { downloadOutput } from './download-output';
  import { workOutput } from './project/outputs';

  const FAILURES = {
    blocked: 'This browser blocks storage, so your work is not being saved.',
    full: 'This browser’s storage is full, so your work is not being saved. Deleting programs makes room.',
  };

  let { notices }: { notices: Notices } = $props();
</script>

<div class="messages" role="status">
  {#if savedProjects.failure}
    <p class="notice warn">
      <span>{FAILURES[savedProjects.failure]}</span>
      {#each savedProjects.unsaved as [id, project] (id)}
        <button class="button small" onclick={() => downloadOutput(workOutput(project))}>
          <Icon name="download" size={13} /> Download “{project.title}”
        </button>
      {/each}
    </p>
  {/if}
  {#if savedProjects.forked}
    <p class="notice warn">
      Another tab changed this program at the same moment. Both versions are kept under Programs.
    </p>
  {/if}
  {#if notices.shown}
    {@const { text, tone, action } = notices.shown}
    <p class="notice {tone}">
      <span>{text}</span>
      {#if action}
        <button class="button small" onclick={() => notices.attempt(action.act)}>
          {action.title}
        </button>
      {/if}
      <button class="button small quiet icon" aria-label="Dismiss" onclick={() => notices.show([])}>
        <Icon name="close" size={13} />
      </button>
    </p>
  {/if}
</div>

<style>
  .notice {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.25rem 0.5rem;
    margin-bottom: 0.5rem;
    padding: 0.25rem 0.35rem 0.25rem 0.75rem;
    font-size: 0.8125rem;
  }

  .notice:not(.warn, .fail) {
    background: var(--lit);
  }

  span {
    flex: 1 1 12rem;
    overflow-wrap: anywhere;
  }
</style>
