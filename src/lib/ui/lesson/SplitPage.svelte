<!--
@component Text that scrolls, with a machine that stays in view: beside the text on a wide screen,
and in a drawer below it on a narrow one. `view` is the machine whose `reveal` opens the drawer.
-->
<script lang="ts">
  import { tick, type Snippet } from 'svelte';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { panelOfKey } from '../panels/panel-ids';
  import Icon from '../shell/Icon.svelte';

  const HANDLE_LABELS = {
    machine: { show: 'Show the machine', hide: 'Hide the machine' },
    program: { show: 'Show your program', hide: 'Hide your program' },
  };

  interface Props {
    view: DebuggerView;
    /** Chooses the label of the drawer's handle. */
    contents?: keyof typeof HANDLE_LABELS;
    text: Snippet;
    machine: Snippet;
  }

  let { view, contents = 'machine', text, machine }: Props = $props();
  let drawer = $state<'closed' | 'half' | 'full'>('closed');

  /** In a window lower than this, a half-open drawer is too small for a figure. */
  const HEIGHT_FOR_HALF = 900;

  async function open(key: string): Promise<void> {
    if (drawer !== 'closed') return;
    drawer = !panelOfKey(key) && innerHeight < HEIGHT_FOR_HALF ? 'full' : 'half';
    await tick();
    if (drawer === 'half') document.activeElement?.scrollIntoView({ block: 'nearest' });
  }

  $effect(() => view.whenRevealed(open));
</script>

<div class="split {drawer}">
  <div class="text">{@render text()}</div>
  <section class="pane no-print" aria-label="Machine" data-pagefind-ignore>
    <div class="handle">
      <button
        class="toggle"
        aria-expanded={drawer !== 'closed'}
        onclick={() => (drawer === 'closed' ? open('machine') : (drawer = 'closed'))}
      >
        <Icon name={drawer === 'closed' ? 'up' : 'down'} />
        {HANDLE_LABELS[contents][drawer === 'closed' ? 'show' : 'hide']}
      </button>
      {#if drawer !== 'closed'}
        <button onclick={() => (drawer = drawer === 'full' ? 'half' : 'full')}>
          {drawer === 'full' ? 'Smaller' : 'Larger'}
        </button>
      {/if}
    </div>
    <div class="machine">{@render machine()}</div>
  </section>
</div>

<style>
  .split {
    --room: calc(100dvh - var(--header-height));
  }

  .text {
    min-width: 0;
    max-width: 44rem;
    margin: 0 auto;
    padding: 1.75rem clamp(1rem, 2.1vw, 2.75rem) 3rem;
    /* A layer of its own is not painted again at each step of the machine. */
    isolation: isolate;
  }

  .pane {
    display: flex;
    flex-direction: column;
    background: var(--sunken);
    contain: strict;
  }

  .machine {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }

  @media screen and (width >= 62rem) and (scripting: enabled) {
    .split {
      display: grid;
      grid-template-columns: clamp(21rem, 32vw, 38rem) minmax(0, 1fr);
    }

    .text {
      width: 100%;
    }

    .pane {
      position: sticky;
      top: var(--header-height);
      height: var(--room);
      border-left: 1px solid var(--line);
    }

    .machine {
      /* Tight enough at 1024 pixels for a figure to run across. */
      padding: 0.75rem clamp(0.375rem, 5vw - 3rem, 1rem) 0.25rem;
    }

    .handle {
      display: none;
    }
  }

  @media screen and (width < 62rem) and (scripting: enabled) {
    .split {
      --drawer: 2.75rem;

      padding-bottom: var(--drawer);
    }

    .half {
      --drawer: max(62dvh, min(24rem, var(--room)));
    }

    .full {
      --drawer: var(--room);
    }

    .text :global(*) {
      scroll-margin-bottom: var(--drawer);
    }

    .pane {
      position: fixed;
      inset: auto 0 0;
      z-index: 10;
      height: var(--drawer);
      border-top: 1px solid var(--line-strong);
      border-radius: 14px 14px 0 0;
      box-shadow: var(--shadow);
    }

    .machine {
      padding: 0 0.5rem;
    }

    .closed .machine {
      display: none;
    }

    .handle {
      display: flex;
      flex: none;
      height: 2.125rem;
      font-size: 0.8125rem;
      font-weight: 500;
    }

    .closed .handle {
      height: 100%;
    }

    .handle button {
      padding: 0 1rem;
      outline-offset: -4px;
    }

    .toggle {
      flex: 1;
      text-align: left;
    }
  }

  @media (scripting: none) {
    .pane {
      display: none;
    }
  }
</style>
