<script lang="ts">
  import '$lib/ui/theme/theme.css';
  import inter from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2';
  import mono from '@fontsource-variable/jetbrains-mono/files/jetbrains-mono-latin-wght-normal.woff2';
  import { onMount, type Snippet } from 'svelte';
  import { page } from '$app/state';
  import { progress } from '$lib/ui/course/progress.svelte';
  import Header from '$lib/ui/shell/Header.svelte';
  import { keepForOffline } from '$lib/ui/shell/offline';

  let { children }: { children: Snippet } = $props();
  onMount(() => progress.connect());
  onMount(keepForOffline);
</script>

<svelte:head>
  {#each [inter, mono] as href (href)}
    <link rel="preload" as="font" type="font/woff2" crossorigin="anonymous" {href} />
  {/each}
</svelte:head>

<!-- A page that is shown in another site's frame returns `bare: true` from its load function. -->
{#if !page.data.bare}<Header />{/if}
<main id="main">{@render children()}</main>
