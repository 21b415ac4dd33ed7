<!-- @component A glossary term. Its definition is shown on hover, focus or touch. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import CodeText from '../shell/CodeText.svelte';
  import type { GlossaryTerm } from '../course/outline';
  import { placeBeside } from '../shell/place-beside';
  import { sitePath } from '../shell/site-path';

  /** Long enough for the pointer to cross from the word to the definition. */
  const LINGER_MS = 150;

  let { entry, children }: { entry: GlossaryTerm; children: Snippet } = $props();
  const id = $props.id();
  let word: HTMLElement;
  let shown = $state(false);
  let byFinger = false;
  let leaving: ReturnType<typeof setTimeout>;

  function show(): void {
    clearTimeout(leaving);
    shown = true;
  }

  function hide(): void {
    leaving = setTimeout(() => (shown = false), LINGER_MS);
  }

  function float(tip: HTMLElement): () => void {
    const place = (): void => placeBeside(tip, word.getBoundingClientRect());
    tip.showPopover();
    place();
    addEventListener('scroll', place);
    return () => removeEventListener('scroll', place);
  }
</script>

<a
  bind:this={word}
  href={sitePath(`/glossary/#${entry.id}`)}
  aria-describedby={shown ? id : undefined}
  onpointerdown={({ pointerType }) => (byFinger = pointerType === 'touch' && !shown)}
  onclick={(event) => byFinger && event.preventDefault()}
  onmouseenter={show}
  onmouseleave={hide}
  onfocus={show}
  onblur={hide}
>
  {@render children()}
</a>{#if shown}<span
    {id}
    class="floating"
    popover="auto"
    role="tooltip"
    onmouseenter={show}
    onmouseleave={hide}
    ontoggle={({ newState }) => (shown = newState === 'open')}
    {@attach float}
  >
    <strong>{entry.term}</strong>
    <CodeText text={entry.definition} />
  </span>{/if}

<style>
  a {
    color: inherit;
    text-decoration: underline dotted 1.5px var(--muted);
    text-underline-offset: 0.22em;
    cursor: help;
  }

  .floating {
    width: 19rem;
    padding: 0.6rem 0.8rem;
  }

  strong {
    display: block;
  }
</style>
