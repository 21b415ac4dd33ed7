<!-- @component Words that are highlighted together with a register, a row or a stage of a figure. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { useMachine } from '../debugger/context';
  import Phrase from './Phrase.svelte';

  const TONES: Partial<Record<string, string>> = {
    selector: 'selector',
    descriptor: 'descriptor',
    gdt: 'descriptor',
    ldt: 'descriptor',
    idt: 'descriptor',
    gate: 'descriptor',
    linear: 'linear',
    pdpte: 'pde',
    pde: 'pde',
    pte: 'pte',
    physical: 'physical',
    offset: 'offset',
  };

  let { key, children }: { key: string; children: Snippet } = $props();
  const view = useMachine();
</script>

<Phrase {key} tone={TONES[key.split(':')[0]]} onpress={() => view.reveal(key)} {children} />
