<!--
@component Text that scrolls, with a machine that stays in view: beside the text on a wide screen,
and in a drawer below it on a narrow one. `view` is the machine whose `reveal` opens the drawer.
-->
<script lang="ts">
  import { tick, type Snippet } from 'svelte';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { panelOfKey } from '../panels/panel-ids';
  import ColumnButtons, { type FoldedColumn } from '../shell/ColumnButtons.svelte';
  import Icon from '../shell/Icon.svelte';

  const OPEN_LABELS = { machine: 'Show the machine', program: 'Show your program' };

  interface Props {
    view: DebuggerView;
    /** Chooses the label of the drawer's handle. */
    contents?: keyof typeof OPEN_LABELS;
    text: Snippet;
    /** The page's own controls. They share a row with those of a debugger. */
    tools?: Snippet;
    machine: Snippet;
  }

  let { view, contents = 'machine', text, tools, machine }: Props = $props();
  let drawer = $state<'closed' | 'half' | 'full'>('closed');
  let folded = $state<FoldedColumn>();
  let toolsWidth = $state(0);
  let textColumn: HTMLElement;
  let handle: HTMLElement;
  /** The link or button in the text that last sent the reader to the machine. */
  let sender: HTMLElement | undefined;

  /** In a window lower than this, a half-open drawer is too small for a figure. */
  const HEIGHT_FOR_HALF = 900;
  const MARK_MS = 2000;

  async function open(key: string): Promise<void> {
    if (folded === 'machine') folded = undefined;
    const { activeElement } = document;
    const isInText = activeElement instanceof HTMLElement && textColumn.contains(activeElement);
    if (isInText || drawer === 'closed') sender = isInText ? activeElement : undefined;
    // On a wide screen the handle is not displayed, and there is no drawer to open.
    if (drawer !== 'closed' || !handle.offsetParent) return;
    drawer = !panelOfKey(key) && innerHeight < HEIGHT_FOR_HALF ? 'full' : 'half';
    await tick();
    if (drawer === 'half') sender?.scrollIntoView({ block: 'nearest' });
    else handle.focus();
  }

  /** Closes the drawer, and marks for a moment the paragraph that the reader came from. */
  async function close(): Promise<void> {
    drawer = 'closed';
    await tick();
    const paragraph = sender?.closest('p, li');
    sender?.focus({ preventScroll: true });
    paragraph?.scrollIntoView({ block: 'nearest' });
    const mark = { background: 'var(--current)', boxShadow: '0 0 0 0.4rem var(--current)' };
    paragraph?.animate([mark, mark, {}], MARK_MS);
  }

  $effect(() => view.whenRevealed(open));
</script>

<div class="split {drawer}" data-folded={folded}>
  <div class="text" bind:this={textColumn}>{@render text()}</div>
  <section
    class="side no-print"
    aria-label="Machine"
    style:--tools-width="{toolsWidth}px"
    data-pagefind-ignore
  >
    <div class="head" bind:offsetWidth={toolsWidth}>
      <button
        bind:this={handle}
        class="handle toggle"
        aria-expanded={drawer !== 'closed'}
        onclick={() => (drawer === 'closed' ? open('machine') : close())}
      >
        <Icon name={drawer === 'closed' ? 'up' : 'down'} />
        {drawer === 'closed' ? OPEN_LABELS[contents] : 'Back to the text'}
      </button>
      <ColumnButtons side="text" bind:folded />
      {#if tools}<div class="tools {contents}">{@render tools()}</div>{/if}
      {#if drawer !== 'closed'}
        <button class="handle" onclick={() => (drawer = drawer === 'full' ? 'half' : 'full')}>
          {drawer === 'full' ? 'Smaller' : 'Larger'}
        </button>
      {/if}
    </div>
    <div class="contents">{@render machine()}</div>
  </section>
</div>

<style>
  .text {
    min-width: 0;
    max-width: 44rem;
    margin: 0 auto;
    padding: 1.5rem clamp(1rem, 3.5vw - 1.5rem, 2.75rem) 3rem;
    /* A layer of its own is not painted again at each step of the machine. */
    isolation: isolate;
  }

  .side {
    --panes-border: 1px 0 0;
    --panes-radius: 0;
    --bar-padding: 0.375rem;

    display: flex;
    flex-direction: column;
    background: var(--sunken);
    contain: strict;
  }

  .head,
  .tools {
    display: flex;
    flex: none;
    align-items: center;
    gap: 0 0.25rem;
  }

  .contents {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }

  @media screen and (width >= 62rem) and (scripting: enabled) {
    .split {
      --above: var(--header-height);

      display: grid;
      grid-template-columns: var(--text-width) minmax(0, 1fr);
    }

    .text {
      width: 100%;
    }

    /* With the page's own padding, the focus on a control at the machine's top would scroll the text. */
    :global(:root:has(.split)) {
      scroll-padding-top: 0;
    }

    .text :global(*) {
      scroll-margin-top: calc(var(--header-height) + 1rem);
    }

    .text :global(h1) {
      font-size: clamp(1.5rem, 1.9vw, 2rem);
    }

    .side {
      --page-tools-height: var(--bar-height);
      --page-tools-width: var(--tools-width);

      position: sticky;
      top: var(--above);
      height: calc(100dvh - var(--above));
      margin-top: calc(var(--above) - var(--header-height));
      border-left: 1px solid var(--line);
    }

    .head {
      z-index: 4;
      align-self: start;
      height: var(--bar-height);
      padding-left: 0.25rem;
    }

    .handle {
      display: none;
    }

    /* The folded text keeps its width and its place, so that the reader finds it as it was. */
    :global(:root:has([data-folded='side'])) {
      overflow: hidden;
      scrollbar-gutter: stable;
    }

    [data-folded='side'] .text {
      visibility: hidden;
    }

    [data-folded='side'] .side {
      position: fixed;
      inset: var(--above) 0 0;
      z-index: 10;
      margin: 0;
      border: 0;
    }

    [data-folded='machine'] {
      grid-template-columns: minmax(0, 1fr) 2.125rem;
    }

    [data-folded='machine'] :is(.tools, .contents) {
      display: none;
    }
  }

  /* In a low window the site's header stands over the text only, and the machine has the full height. */
  @media screen and (width >= 62rem) and (height < 50rem) and (scripting: enabled) {
    :global(:root:has(.split:not([data-folded='machine']))) {
      --header-width: var(--text-width);
    }

    :global(:root:has(.split[data-folded='side'])) {
      --header-visibility: hidden;
    }

    .split:not([data-folded='machine']) {
      --above: 0px;
    }
  }

  @media screen and (width < 62rem) and (scripting: enabled) {
    .split {
      --drawer: 2.75rem;

      padding-bottom: var(--drawer);
    }

    .half {
      --drawer: max(62dvh, min(24rem, 100dvh - var(--header-height)));
    }

    .text :global(*) {
      scroll-margin-bottom: var(--drawer);
    }

    .side {
      position: fixed;
      inset: auto 0 0;
      z-index: 10;
      height: var(--drawer);
      border-top: 1px solid var(--line-strong);
      border-radius: 14px 14px 0 0;
      box-shadow: var(--shadow);
    }

    :global(:root:has(.split.full)) {
      overflow: hidden;
    }

    .full .side {
      z-index: 21;
      height: 100dvh;
      border: 0;
      border-radius: 0;
    }

    .closed :is(.tools, .contents),
    .head > :global(.columns) {
      display: none;
    }

    .head {
      flex-wrap: wrap;
      font-size: 0.8125rem;
      font-weight: 500;
    }

    .handle {
      height: 2.5rem;
      padding: 0 0.75rem;
      white-space: nowrap;
      outline-offset: -4px;
    }

    .closed .handle {
      height: var(--drawer);
    }

    .toggle {
      flex: 1;
      text-align: left;
    }

    .tools.program {
      order: 1;
      width: 100%;
      padding: 0 0.375rem 0.25rem;
    }
  }

  @media (scripting: none) {
    .side {
      display: none;
    }
  }
</style>
