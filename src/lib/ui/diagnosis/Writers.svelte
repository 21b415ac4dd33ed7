<!-- @component The writes that made a value, from the latest back to where it began. -->
<script lang="ts">
  import type { Writer } from '../../diagnosis/report';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import CodeText from '../shell/CodeText.svelte';
  import LineLink from './LineLink.svelte';

  let { view, writers }: { view: DebuggerView; writers: readonly Writer[] } = $props();
</script>

<ol>
  {#each writers as { text, textAfterLine, source, step }, index (index)}
    <li>
      {#if textAfterLine}<LineLink {view} {source} />{/if}
      <CodeText text={textAfterLine ?? text} />
      <LineLink {view} source={textAfterLine ? undefined : source} {step} />
    </li>
  {/each}
</ol>

<style>
  ol {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li {
    position: relative;
    margin: 0 0 0 3px;
    padding-left: 0.85rem;
    border-left: 1px solid var(--line-strong);
    line-height: 1.5rem;
  }

  li::before {
    position: absolute;
    top: calc(0.75rem - 3.5px);
    left: -4px;
    width: 7px;
    height: 7px;
    border-radius: 50%;
    background: var(--muted);
    content: '';
  }
</style>
