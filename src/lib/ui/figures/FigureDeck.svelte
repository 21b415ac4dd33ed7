<!-- @component The figures of the step about to run: a tab for each scene, the drawing, and its narration. -->
<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Tabs from '../shell/Tabs.svelte';
  import { textWidth } from './drawing/text-metrics';
  import NoFigure from './NoFigure.svelte';
  import { FIGURE_IDS, FIGURE_NAMES, type FigureId } from './figure-ids';
  import Narration from './Narration.svelte';
  import Stage from './Stage.svelte';

  let { view, figures = FIGURE_IDS }: { view: DebuggerView; figures?: readonly FigureId[] } =
    $props();

  /** In pixels: a tab's type, the space round its title, and what the tools after the tabs take. */
  const TAB_TYPE = 12;
  const TAB_SPACE = 14;
  const TOOLS_WIDTH = 225;
  /** In a narrower deck, the row of tabs scrolls. */
  const WIDTH_FOR_ALL_TABS = 640;

  let width = $state(0);
  let asText = $state(false);
  const panel = $props.id();

  const scene = $derived(view.scenes.at(view.sceneIndex));
  /** What follows from a fault gets its tabs once the fault has been shown. */
  const faultShown = $derived(
    scene?.aftermath ||
      scene?.hops.slice(0, view.hop + 1).some(({ checks }) => checks.some(({ fault }) => fault)) ||
      view.hop + 1 === scene?.hops.length,
  );
  const offered = $derived(
    view.scenes
      .map(({ title, rank, aftermath }, index) => ({ id: String(index), title, rank, aftermath }))
      .filter(({ aftermath }) => faultShown || !aftermath),
  );
  const selected = $derived(String(view.sceneIndex));
  /** In a wide deck, the side scenes that the row has no room for join the details in the menu. */
  const tabs = $derived.by(() => {
    let row = offered.filter(({ id, rank }) => rank !== 'detail' || id === selected);
    const needed = (): number =>
      row.reduce((sum, { title }) => sum + textWidth(title, 'sans', TAB_TYPE) + TAB_SPACE, 0);
    for (const side of row.filter(({ id, rank }) => rank === 'side' && id !== selected))
      if (width >= WIDTH_FOR_ALL_TABS && needed() > width - TOOLS_WIDTH)
        row = row.filter((other) => other !== side);
    return row;
  });
  const details = $derived(offered.filter((one) => one.rank === 'detail' || !tabs.includes(one)));
  const choices = $derived(
    view.pinned && !figures.includes(view.pinned) ? [...figures, view.pinned] : figures,
  );

  function choose(select: HTMLSelectElement): void {
    const figure = FIGURE_IDS.find((id) => id === select.value);
    if (figure || select.value === '') view.pinned = figure;
    else view.show(Number(select.value), Infinity);
    select.value = view.pinned ?? '';
  }
</script>

<section class="card deck" aria-label="Figure" bind:clientWidth={width}>
  <div class="head">
    {#if tabs.length > 0}
      <Tabs
        label="What this instruction does"
        {tabs}
        {selected}
        controls={panel}
        onselect={(id) => view.show(Number(id), Infinity)}
      />
    {/if}
    <button class="button quiet small" aria-pressed={asText} onclick={() => (asText = !asText)}>
      Text
    </button>
    {#if choices.length > 1 || details.length > 0}
      <select
        class="small"
        class:pinned={view.pinned}
        aria-label="Figure to show"
        value={view.pinned ?? ''}
        onchange={({ currentTarget }) => choose(currentTarget)}
      >
        <option value="">{view.pinned ? 'Unpin' : 'More figures'}</option>
        <optgroup label="Pin a figure">
          {#each choices as id (id)}<option value={id}>{FIGURE_NAMES[id]}</option>{/each}
        </optgroup>
        {#if details.length > 0}
          <optgroup label="Other parts of this step">
            {#each details as { id, title } (id)}<option value={id}>{title}</option>{/each}
          </optgroup>
        {/if}
      </select>
    {/if}
  </div>
  <div class="panel" id={panel} role="tabpanel" aria-label={scene?.title ?? 'No figure'}>
    {#if scene}
      <Stage {view} {scene} {asText} />
    {:else}
      <NoFigure {view} />
    {/if}
    {#if !asText}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <div class="foot" tabindex="0" role="group" aria-label="Narration" class:bare={!scene}>
        {#if !view.running && view.live.edits.length > 0}
          {#await import('./EditNotice.svelte') then { default: EditNotice }}
            <EditNotice {view} />
          {/await}
        {/if}
        {#if scene}<Narration {view} {scene} onall={() => (asText = true)} />{/if}
      </div>
    {/if}
  </div>
</section>

<style>
  .deck,
  .panel {
    display: flex;
    flex: 1 1 0;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .deck {
    padding: 0;
    overflow: hidden;
    container-type: inline-size;
  }

  .head {
    display: flex;
    flex: none;
    align-items: center;
    gap: 0.125rem;
    min-height: var(--strip-height);
    padding: 0 0.25rem 0 0.35rem;
  }

  .head > button {
    margin-left: auto;
  }

  .head > :global(.button),
  select {
    min-height: 1.5rem;
  }

  select {
    flex: none;
    width: 7.1rem;
    border-color: transparent;
    color: var(--muted);
    font-weight: 500;
    text-overflow: ellipsis;
    outline-offset: -2px;
  }

  select:hover {
    background: var(--hover);
    color: var(--text);
  }

  select.pinned {
    background: var(--hover);
    color: var(--text);
  }

  .panel > :global(.stage) {
    margin-inline: 0.5rem;
  }

  .foot {
    display: flex;
    flex: none;
    flex-direction: column;
    min-height: 4.5rem;
    max-height: 9rem;
    padding: var(--narration-padding, 0.5rem) 0.4rem var(--narration-padding, 0.5rem) 0.7rem;
    overflow: hidden auto;
    background: var(--sunken);
    font-size: var(--narration-type, 0.875rem);
    line-height: calc(19 / 14);
    outline-offset: -2px;
  }

  .bare {
    background: none;
  }

  /* One height for nearly every hop, so that the drawing keeps still. A long one may take a spare line. */
  @container (width >= 40rem) {
    .foot {
      box-sizing: content-box;
      min-height: calc(var(--narration-lines, 4) * 1lh);
      max-height: calc((var(--narration-lines, 4) + var(--spare-lines, 1)) * 1lh);
    }
  }

  @container (width < 28rem) {
    .foot {
      font-size: 0.8125rem;
    }

    select {
      width: 1.5rem;
      padding: 0;
      color: var(--text);
      text-indent: 2rem;
    }
  }
</style>
