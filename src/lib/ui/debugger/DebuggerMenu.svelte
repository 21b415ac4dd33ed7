<script lang="ts">
  import { page } from '$app/state';
  import { useLessonMachines } from '../lesson/lesson-machines.svelte';
  import PresentButton from '../present/PresentButton.svelte';
  import Icon from '../shell/Icon.svelte';
  import MenuButton from '../shell/MenuButton.svelte';
  import { MENU_COMMANDS, type MenuItem } from './commands';
  import type { DebuggerView } from './debugger-view.svelte';

  const SPEEDS = [0.5, 1, 2, 4];

  let { view, extras }: { view: DebuggerView; extras: MenuItem[] } = $props();
  const id = $props.id();
  /** A lesson inside an assignment has no address of its own, and so no links. */
  const lesson = page.route.id?.startsWith('/course/') ? useLessonMachines() : undefined;
  let showsLink = $state(false);

  const items: MenuItem[] = $derived([
    ...MENU_COMMANDS.map(({ title, key, enabled, act }) => ({
      title,
      key,
      disabled: !enabled(view),
      act: () => act(view),
    })),
    ...extras,
    ...(['svg', 'png'] as const).map((type) => ({
      title: `Save the figure as ${type.toUpperCase()}`,
      disabled: view.scenes.length === 0,
      act: async () => (await import('../export/save-figure')).saveFigure(view, type),
    })),
    { title: 'Raise an NMI', act: () => view.edit({ kind: 'signal', signal: 'nmi' }) },
    { title: 'Raise an SMI', act: () => view.edit({ kind: 'signal', signal: 'smi' }) },
  ]);
</script>

<PresentButton {view} hasLinks={lesson !== undefined} />
<MenuButton label="More" look="quiet icon">
  {#snippet face()}<Icon name="more" />{/snippet}
  {#snippet children(close)}
    {#if showsLink && lesson?.active}
      {#await import('../hop-link/LinkPanel.svelte') then { default: LinkPanel }}
        <LinkPanel {view} machine={lesson.active.id} />
      {/await}
    {/if}
    <div class="menu-list" hidden={showsLink} {@attach () => () => (showsLink = false)}>
      {#if lesson}<button onclick={() => (showsLink = true)}>Copy link to this hop</button>{/if}
      {#each items as { title, key, disabled, act }, index (index)}
        <button
          {disabled}
          onclick={() => {
            close();
            act();
          }}
        >
          {title}
          {#if key}<kbd>{key.toUpperCase()}</kbd>{/if}
        </button>
      {/each}
      <label>Run in real time <input type="checkbox" bind:checked={view.realTime} /></label>
      <div role="radiogroup" aria-labelledby="{id}-speed">
        <span id="{id}-speed">Play speed</span>
        {#each SPEEDS as speed (speed)}
          <label>
            <input type="radio" name={id} value={speed} bind:group={view.speed} />{speed}×
          </label>
        {/each}
      </div>
    </div>
  {/snippet}
</MenuButton>

<style>
  label {
    display: flex;
    align-items: center;
    gap: 0.2rem;
  }

  input {
    margin: 0;
  }
</style>
