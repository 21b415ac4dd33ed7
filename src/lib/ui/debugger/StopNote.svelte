<!-- @component Says why the run stopped. -->
<script lang="ts">
  import type { StopNote } from './debugger-view.svelte';

  let { note }: { note: StopNote } = $props();
</script>

<span class:fail={note.isError} data-testid="stop-note">{note.text}</span>

<style>
  span {
    align-self: center;
    padding: 0.2rem 0.35rem;
    color: var(--text);
    line-height: 1.25;
    overflow-wrap: anywhere;
  }

  .fail {
    color: var(--fail);
  }
</style>
