<!-- @component Words about source lines. They are found by label, so they follow the student's edits. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { useMachine } from '../debugger/context';
  import { lineKey } from '../debugger/highlight';
  import { lineRange } from './line-range';
  import Phrase from './Phrase.svelte';

  let { target, children }: { target: string; children: Snippet } = $props();
  const view = useMachine();
  const range = $derived(lineRange(view.session.program, target));
  const key = $derived(range && lineKey(view.session.program, range));
</script>

<Phrase {key} onpress={() => key && view.reveal(key)} {children} />
