<script lang="ts">
  import { valueHistory } from '../../diagnosis/provenance';
  import type { ValueLocation } from '../../diagnosis/report';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Writers from './Writers.svelte';

  let { view, place }: { view: DebuggerView; place: ValueLocation } = $props();
  const writers = $derived(view.running ? [] : valueHistory(view.live, place));
</script>

<section aria-label="Who last wrote this" tabindex="-1" {@attach (section) => section.focus()}>
  <p class="eyebrow">Who last wrote this</p>
  <Writers {view} {writers} />
</section>

<style>
  section {
    outline: none;
  }

  p {
    margin: 0;
    font-size: 0.75rem;
  }
</style>
