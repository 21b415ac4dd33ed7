<!-- @component The home page's machine: four accesses that play by themselves in a loop. -->
<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import { prefersReducedMotion } from 'svelte/motion';
  import { syntaxTokens } from '../editor/syntax';
  import FigureDeck from '../figures/FigureDeck.svelte';
  import type { LessonMachine } from '../lesson/lesson-module';
  import { lineRange } from '../lesson/line-range';
  import { DebuggerView } from '../debugger/debugger-view.svelte';
  import { playHops } from '../debugger/play.svelte';
  import Icon from '../shell/Icon.svelte';

  const CAPTIONS = {
    read: 'A read',
    write: 'A write',
    again: 'A TLB hit',
    refuse: 'A page fault',
  };

  let { machine }: { machine: LessonMachine } = $props();
  const { program, options } = untrack(() => machine);
  const view = new DebuggerView(program, options);
  const stops = Object.entries(CAPTIONS).map(([label, caption]) => {
    const line = lineRange(program, label)?.line ?? 1;
    const text = program.files[program.mainFile].split('\n')[line - 1];
    return {
      label,
      caption,
      line,
      tokens: syntaxTokens(text.replace(/^\w+:\s*/, '').replace(/ +/, ' '), 'nasm'),
    };
  });
  let ready = $state(false);
  const current = $derived(stops.findIndex(({ line }) => line === view.live.currentLine?.line));

  async function go(stop: number, playing: boolean): Promise<void> {
    if (await view.goTo({ kind: 'label', label: stops[stop].label })) view.playing = playing;
    ready = true;
  }

  function advance(): void {
    const lastOfTour = view.atLastHop && (current < 0 || current === stops.length - 1);
    if (lastOfTour) void go(0, view.playing);
    else view.nextHop();
  }

  playHops(() => view, advance);
  onMount(() => {
    void go(0, !prefersReducedMotion.current).then(() => {
      if (!view.playing) view.show(view.sceneIndex, Infinity);
    });
    return () => view.pause();
  });
</script>

<section class="no-print" aria-label="A live address translation">
  <div class="stops">
    {#each stops as { label, caption, tokens }, index (label)}
      <button
        aria-current={ready && index === current}
        onclick={() => go(index, !prefersReducedMotion.current)}
      >
        <span class="muted">{caption}</span>
        <code>
          {#each tokens as { text, kind }, at (at)}<span class={kind && `tok-${kind}`}>
              {text}
            </span>{/each}
        </code>
      </button>
    {/each}
  </div>
  <div class="deck" role="presentation" onpointerdown={() => (view.playing = false)}>
    {#if ready}<FigureDeck {view} figures={options.figures} />{/if}
  </div>
  <div class="foot">
    <span class="muted">This is the emulator itself, running in ring 3.</span>
    <button class="button play" onclick={() => (view.playing = !view.playing)}>
      <Icon name={view.playing ? 'pause' : 'play'} size={13} />{view.playing ? 'Pause' : 'Play'}
    </button>
    <button
      class="button"
      onclick={() => {
        view.playing = false;
        advance();
      }}
    >
      Next hop <Icon name="right" size={14} />
    </button>
  </div>
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.5rem;
    padding: 0.5rem;
    border-radius: calc(var(--radius) + 0.5rem);
    background: var(--sunken);
    container-type: inline-size;
  }

  .stops {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.25rem;
  }

  .stops button {
    display: grid;
    padding: 0.45rem 0.7rem;
    border: 1px solid transparent;
    border-radius: var(--radius);
    font-size: 0.75rem;
    text-align: left;
    white-space: nowrap;
  }

  .stops button:hover {
    background: var(--hover);
  }

  .stops button[aria-current='true'] {
    border-color: var(--line-strong);
    background: var(--surface);
  }

  .deck {
    display: flex;
    flex-direction: column;
    height: 38rem;
  }

  @container (width >= 40rem) {
    .stops {
      grid-template-columns: repeat(4, 1fr);
    }

    code {
      font-size: 0.8125rem;
    }

    .deck {
      height: 32rem;
    }
  }

  .foot {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    padding: 0 0.2rem 0.2rem 0.7rem;
    font-size: 0.75rem;
    line-height: 1.3;
  }

  .play {
    width: 5.25rem;
    flex: none;
    margin-left: auto;
  }
</style>
