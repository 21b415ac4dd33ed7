<script lang="ts">
  import '$lib/ui/theme/theme.css';
  import '$lib/ui/shell/cards.css';
  import { onMount, type Snippet } from 'svelte';
  import { browser } from '$app/environment';
  import { page } from '$app/state';
  import { progress } from '$lib/ui/course/progress.svelte';
  import { watchForTranslation } from '$lib/ui/page-translation/watch';
  import Header from '$lib/ui/shell/Header.svelte';
  import { keepForOffline } from '$lib/ui/shell/offline';

  let { children }: { children: Snippet } = $props();
  if (browser) watchForTranslation();
  onMount(() => progress.load());
  onMount(keepForOffline);
</script>

<!-- A page that is shown in another site's frame returns `bare: true` from its load function. -->
{#if !page.data.bare}<Header />{/if}
<main id="main" aria-label={page.data.bare ? 'Ringside' : undefined}>{@render children()}</main>
