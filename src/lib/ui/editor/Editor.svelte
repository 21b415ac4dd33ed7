<!-- @component An editor of assembly source that fills its parent. CodeMirror loads when it mounts. -->
<script lang="ts">
  import type { Extension } from '@codemirror/state';
  import { onMount } from 'svelte';
  import type { Dialect } from '../../assembler/program';
  import type { EditorDiagnostic, SourceEditor } from './codemirror';

  interface Props {
    value: string;
    dialect: Dialect;
    label?: string;
    firstLine?: number;
    /** The errors and warnings of this file only. */
    diagnostics?: readonly EditorDiagnostic[];
    /** Loads more CodeMirror extensions, once. */
    extensions?: () => Promise<Extension>;
    onchange: (value: string) => void;
    onready?: (editor: SourceEditor) => void;
  }

  let {
    value,
    dialect,
    label = 'Source code',
    firstLine = 1,
    diagnostics = [],
    extensions,
    onchange,
    onready,
  }: Props = $props();
  let parent: HTMLElement;
  let editor = $state.raw<SourceEditor>();
  let failed = $state(false);

  onMount(() => {
    let mounted = true;
    Promise.all([import('./codemirror'), extensions?.() ?? []]).then(
      ([{ SourceEditor }, more]) => {
        if (!mounted) return;
        editor = new SourceEditor(parent, {
          value,
          dialect,
          label,
          firstLine,
          extensions: more,
          onchange: (text) => text !== value && onchange(text),
        });
        onready?.(editor);
      },
      () => (failed = true),
    );
    return () => {
      mounted = false;
      editor?.view.destroy();
    };
  });

  $effect(() => editor?.setText(value));
  $effect(() => editor?.setDialect(dialect));
  $effect(() => editor?.showDiagnostics(diagnostics));
</script>

<div class="editor" bind:this={parent}>
  {#if failed}
    <textarea
      class="mono"
      aria-label={label}
      spellcheck="false"
      {value}
      oninput={({ currentTarget }) => onchange(currentTarget.value)}></textarea>
  {:else if !editor}
    <pre>{value}</pre>
  {/if}
</div>

<style>
  .editor {
    position: relative;
    height: 100%;
    min-height: 0;
    overflow: hidden;
    border-radius: inherit;
    background: var(--surface);
  }

  /* Above the gutter, which would cover an outline. */
  .editor:focus-within::after {
    position: absolute;
    inset: 0;
    border: 1px solid var(--focus);
    border-radius: inherit;
    content: '';
    pointer-events: none;
  }

  pre,
  textarea {
    width: 100%;
    height: 100%;
    margin: 0;
    padding: 4px 0 4px 3.25rem;
    font-size: 0.8125rem;
    line-height: 1.25rem;
  }
</style>
