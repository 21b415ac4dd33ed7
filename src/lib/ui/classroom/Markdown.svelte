<!-- @component An instructor's Markdown. It is never turned into HTML. -->
<script lang="ts">
  import { parseProse } from '$lib/exercise/prose';
  import Prose from '../quiz/Prose.svelte';

  let { text }: { text: string } = $props();
</script>

<div class="prose statement"><Prose prose={parseProse(text)} /></div>
