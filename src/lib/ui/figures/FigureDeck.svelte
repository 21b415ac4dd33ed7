<!-- @component The figures of the step about to run: a tab for each scene, the drawing, and its narration. -->
<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Tabs from '../shell/Tabs.svelte';
  import NoFigure from './NoFigure.svelte';
  import EditNotice from './EditNotice.svelte';
  import { FIGURE_IDS, FIGURE_NAMES, type FigureId } from './figure-ids';
  import Narration from './Narration.svelte';
  import Stage from './Stage.svelte';

  let { view, figures = FIGURE_IDS }: { view: DebuggerView; figures?: readonly FigureId[] } =
    $props();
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
  const tabs = $derived(offered.filter(({ id, rank }) => rank !== 'detail' || id === selected));
  const details = $derived(offered.filter(({ rank }) => rank === 'detail'));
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

<section class="card deck" aria-label="Figure">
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
          <optgroup label="Other accesses of this step">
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
      <div
        class="foot"
        tabindex="0"
        role="group"
        aria-label="Narration"
        class:bare={!scene}
        class:steady={scene?.hops.length !== 1}
      >
        {#if !view.running}<EditNotice {view} />{/if}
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
    padding: 0.2rem 0.75rem 0.25rem;
    container-type: inline-size;
  }

  .head {
    display: flex;
    flex: none;
    align-items: center;
    gap: 0.25rem;
    min-height: 2rem;
    margin: 0 -0.4rem 0.2rem -0.35rem;
  }

  .head > button {
    margin-left: auto;
  }

  select {
    flex: none;
    width: 7.4rem;
    border-color: var(--line);
    color: var(--muted);
    text-overflow: ellipsis;
  }

  select.pinned {
    border-color: var(--text);
    color: var(--text);
  }

  .foot {
    flex: none;
    min-height: 3.9rem;
    max-height: 9rem;
    outline-offset: -2px;
    margin-top: 0.3rem;
    padding-top: 0.2rem;
    overflow: hidden auto;
    border-top: 1px solid var(--line);
  }

  .bare {
    border: 0;
  }

  /* One height for every hop, so that the drawing above keeps still. */
  @container (width >= 40rem) {
    .steady {
      height: 6.25rem;
    }
  }

  @container (width < 28rem) {
    select {
      width: 1.5rem;
      padding: 0;
      color: var(--text);
      text-indent: 2rem;
    }
  }
</style>
