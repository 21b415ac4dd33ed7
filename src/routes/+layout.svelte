<script lang="ts">
  import '$lib/ui/theme/theme.css';
  import type { Snippet } from 'svelte';
  import { page } from '$app/state';
  import Header from '$lib/ui/shell/Header.svelte';

  let { children }: { children: Snippet } = $props();
</script>

<!-- A page that is shown in another site's frame returns `bare: true` from its load function. -->
{#if !page.data.bare}<Header />{/if}
<main id="main">{@render children()}</main>
