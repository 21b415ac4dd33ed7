<script lang="ts">
  import { sitePath } from '../shell/site-path';
  import { progress } from './progress.svelte';
</script>

{#if progress.problem}
  <p class="notice warn" role="status">
    {progress.problem} Export it from <a href={sitePath('/course/')}>the course map</a> to keep it.
  </p>
{/if}

<style>
  p {
    margin: 1rem 0;
  }

  a {
    color: inherit;
  }
</style>
