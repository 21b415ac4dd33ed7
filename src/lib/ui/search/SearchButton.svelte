<script lang="ts">
  import Icon from '../shell/Icon.svelte';

  let open = $state(false);

  function onkeydown(event: KeyboardEvent): void {
    const typing = (event.target as Element).closest?.(
      'input, textarea, select, [contenteditable]',
    );
    if (event.key !== '/' || typing || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    open = true;
  }
</script>

<svelte:window {onkeydown} />
<button class="button quiet" aria-keyshortcuts="/" onclick={() => (open = true)}>
  <Icon name="search" /> Search <kbd aria-hidden="true">/</kbd>
</button>
{#if open}
  {#await import('./SearchDialog.svelte') then { default: SearchDialog }}
    <SearchDialog onclose={() => (open = false)} />
  {/await}
{/if}

<style>
  @container (width < 56rem) {
    kbd {
      display: none;
    }
  }
</style>
