<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { shownValues, taughtRegisters, type RegisterItem } from './registers';
  import type { InspectorSubject } from './subject';

  let { view }: { view: DebuggerView } = $props();
  let panel: HTMLElement;
  /** The one button that Tab stops at. The arrow keys reach the others. */
  let focused = $state('eax');
  let before: Record<string, string> | undefined;

  const { untaught = [] } = $derived(view.options);
  const showsCaches = $derived(!untaught.includes('hidden-caches'));
  const showsDpl = $derived(!untaught.includes('privilege'));
  const registers = $derived(taughtRegisters(view.cpu, untaught, view.revealed?.key));
  const changed = $derived.by(() => {
    const [old, now] = [before, shownValues(registers)];
    before = now;
    return Object.keys(now).filter((name) => name !== 'eip' && old && old[name] !== now[name]);
  });

  $effect(() => {
    const target = panel.querySelector<HTMLElement>(`[data-key="${view.revealed?.key}"]`);
    if (target) panel.scrollTop = target.offsetTop - panel.clientHeight / 2;
  });

  function onkeydown(event: KeyboardEvent): void {
    const move = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (!move) return;
    event.preventDefault();
    const buttons = [...panel.querySelectorAll('button')];
    buttons[buttons.indexOf(event.target as HTMLButtonElement) + move]?.focus();
  }

  function behaviour(id: string, name: string, subject: InspectorSubject): object {
    const key = `reg:${name}`;
    return {
      'data-key': key,
      class: { lit: view.highlight === key, changed: changed.includes(id) },
      tabindex: id === focused ? 0 : -1,
      onclick: (event: Event) => view.inspect(subject, event.currentTarget as Element),
      onpointerenter: () => (view.highlight = key),
      onpointerleave: () => (view.highlight = undefined),
      onfocus: () => ([focused, view.highlight] = [id, key]),
      onblur: () => (view.highlight = undefined),
      onkeydown,
    };
  }
</script>

{#snippet list(items: RegisterItem[])}
  {#each items as { name, value, flags, subject } (name)}
    <div class:wide={flags !== undefined} class:widest={name === 'eflags'}>
      <button {...behaviour(name, name, subject)}>
        <span class="name">{name.toUpperCase()}</span>
        <b>{value}</b>
        {#if flags}<span class="muted">{flags}</span>{/if}
      </button>
    </div>
  {/each}
{/snippet}

<div class="registers mono" bind:this={panel}>
  <div class="list">{@render list([...registers.general, ...registers.control])}</div>
  <div class="segments" class:plain={!showsCaches} class:no-dpl={!showsDpl}>
    {#if showsCaches}
      <div class="segment head" aria-hidden="true">
        <span>Selector</span>
        <span class="cache">
          <span>Hidden base</span><span>Limit</span>{#if showsDpl}<span>DPL</span>{/if}<span>
            Type
          </span>
        </span>
      </div>
    {/if}
    {#each registers.segments as { name, value, subject, cache } (name)}
      <div class="segment">
        <button {...behaviour(name, name, subject)}>
          <span class="name">{name.toUpperCase()}</span>
          <b class="selector">{value}</b>
        </button>
        {#if showsCaches}
          <button {...behaviour(`${name} cache`, name, cache.subject)}>
            <span class="visually-hidden">
              {showsDpl
                ? `${name.toUpperCase()} cache: base, limit, DPL and type`
                : `${name.toUpperCase()} cache: base, limit and type`}
            </span>
            <span class="cache">
              <b>{cache.base}</b> <b>{cache.limit}</b>
              {#if showsDpl}<b>{cache.dpl}</b>{/if}
              <span class="muted">{cache.type}</span>
            </span>
          </button>
        {:else if cache.base}
          <span class="base"><span class="muted">base</span> <b>{cache.base}</b></span>
        {/if}
      </div>
    {/each}
  </div>
  {#if registers.system.length > 0}<div class="list system">
      {@render list(registers.system)}
    </div>{/if}
</div>

<style>
  .registers {
    position: relative;
    flex: 1;
    min-height: 0;
    padding: 0 0.5rem 0.4rem;
    overflow: auto;
    font-size: var(--panel-type);
    line-height: 1.125rem;
    white-space: nowrap;
  }

  .list {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
  }

  .wide {
    grid-column: span 2;
  }

  @container (width >= 25.5rem) {
    .list {
      grid-template-columns: repeat(4, minmax(0, 18ch));
    }

    .widest {
      grid-column: span 3;
    }
  }

  button {
    position: relative;
    min-width: 0;
    padding: 0 0.25rem;
    border-radius: 3px;
    text-align: left;
    outline-offset: -2px;
  }

  .name {
    color: var(--muted);
  }

  b {
    font-weight: 400;
  }

  .changed {
    background: var(--current);
  }

  .changed b {
    font-weight: 600;
  }

  .lit {
    background: var(--lit);
  }

  .segments,
  .system {
    margin-top: 0.2rem;
    padding-top: 0.15rem;
    border-top: 1px solid var(--line);
  }

  .segment {
    display: grid;
    grid-template-columns: calc(9ch + 0.5rem) minmax(0, 1fr);
    align-items: start;
    gap: 0.5ch;
  }

  .segment .name {
    display: inline-block;
    width: 4ch;
  }

  .selector {
    color: var(--selector);
  }

  .cache {
    display: grid;
    grid-template-columns: 4.75rem 4.5rem 2rem minmax(0, 1fr);
  }

  .no-dpl .cache {
    grid-template-columns: 4.75rem 4.5rem minmax(0, 1fr);
  }

  .plain {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(25ch, 1fr));
  }

  .base b,
  .cache b {
    color: var(--descriptor);
  }

  .cache .muted {
    font-family: var(--font-sans);
    white-space: normal;
  }

  .head > span {
    padding: 0 0.25rem;
    color: var(--muted);
    font: 0.6875rem/1.125rem var(--font-sans);
  }
</style>
