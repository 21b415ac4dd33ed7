<script lang="ts">
  import { leadScene } from '../figures/scenes';
  import Icon from '../shell/Icon.svelte';
  import type { IconName } from '../shell/icons';
  import { DEBUGGER_COMMANDS, type DebuggerCommand } from './commands';
  import type { DebuggerView } from './debugger-view.svelte';
  import { playHops } from './play.svelte';

  let { view }: { view: DebuggerView } = $props();

  playHops(
    () => view,
    () => (view.atLastHop ? view.pause() : view.nextHop()),
  );

  function play(): void {
    if (view.playing) return view.pause();
    view.pause();
    if (view.atLastHop) view.show(leadScene(view.scenes), 0);
    view.playing = true;
  }
</script>

<!-- A button that cannot act stays focusable, so that the focus is not lost at the program's end. -->
{#snippet button(command: DebuggerCommand, icon: IconName, look: string, title = command.title)}
  <button
    class="button {look}"
    title="{command.hint} ({command.key.toUpperCase()})"
    aria-keyshortcuts={command.key}
    aria-disabled={!command.enabled(view)}
    onclick={() => command.enabled(view) && command.act(view)}
  >
    <Icon name={icon} size={14} /><span>{title}</span>
  </button>
{/snippet}

<div class="controls" role="group" aria-label="Controls">
  {@render button(DEBUGGER_COMMANDS.reset, 'reset', 'minor')}
  {@render button(DEBUGGER_COMMANDS.back, 'back', 'lesser')}
  <div class="joined">
    {@render button(DEBUGGER_COMMANDS.nextHop, 'right', 'primary hop')}
    <button
      class="button primary icon"
      title="Play this instruction's hops"
      aria-label={view.playing ? 'Stop playing' : 'Play'}
      aria-disabled={view.scenes.length === 0}
      onclick={play}
    >
      <Icon name={view.playing ? 'pause' : 'play'} size={13} />
    </button>
  </div>
  <div class="joined">
    {@render button(DEBUGGER_COMMANDS.step, 'step', 'major')}
    {@render button(DEBUGGER_COMMANDS.over, 'over', 'least')}
  </div>
  {@render button(
    DEBUGGER_COMMANDS.run,
    view.running ? 'pause' : 'run',
    'major run',
    view.running ? 'Pause' : 'Run',
  )}
</div>

<style>
  .controls,
  .joined {
    display: flex;
  }

  .controls {
    gap: 0.25rem;
  }

  .button {
    position: relative;
    min-width: 1.875rem;
    min-height: 1.875rem;
    padding: 0 0.6rem;
  }

  .button:focus-visible {
    z-index: 1;
  }

  .joined > :first-child {
    border-radius: var(--radius-small) 0 0 var(--radius-small);
  }

  .joined > :last-child {
    margin-left: -1px;
    border-radius: 0 var(--radius-small) var(--radius-small) 0;
  }

  .joined .icon {
    padding: 0;
    border-left-color: var(--muted);
  }

  .hop {
    flex-direction: row-reverse;
    gap: 0.15em;
    padding-right: 0.4rem;
  }

  /* In a narrow space, buttons show only their icon. A screen reader still reads their name. */
  .least {
    --icon-only: 1;
  }

  @container (width < 60rem) {
    .minor {
      --icon-only: 1;
    }
  }

  @container (width < 46rem) {
    .lesser {
      --icon-only: 1;
    }
  }

  @container (width < 43rem) {
    .major {
      --icon-only: 1;
    }
  }

  .button:not(.hop, .icon) {
    gap: calc(0.4em * (1 - var(--icon-only, 0)));
    padding: 0 calc(0.5rem * (1 - var(--icon-only, 0)));
  }

  .button span {
    max-width: calc(6rem * (1 - var(--icon-only, 0)));
    overflow: hidden;
  }

  .run span {
    min-width: calc(2.4rem * (1 - var(--icon-only, 0)));
  }
</style>
