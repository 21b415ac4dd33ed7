<script lang="ts">
  import { errorMessage } from './error-message';

  let { error }: { error: unknown } = $props();
</script>

<div class="page narrow">
  <h1>This cannot be opened</h1>
  <p class="notice fail" role="alert">{errorMessage(error)}</p>
</div>

<style>
  h1 {
    margin-bottom: 1rem;
  }
</style>
