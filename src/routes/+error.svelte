<script lang="ts">
  import { page } from '$app/state';
  import PageHead from '$lib/ui/shell/PageHead.svelte';
  import { sitePath } from '$lib/ui/shell/site-path';

  const title = $derived(page.status === 404 ? 'Page not present' : 'This page failed to load');
</script>

<PageHead {title} />
<div class="page narrow">
  <p class="eyebrow">Error {page.status}</p>
  <h1>{title}</h1>
  <p class="lead">{page.error?.message}</p>
  <a class="button primary" href={sitePath('/')}>Go to the home page</a>
</div>
