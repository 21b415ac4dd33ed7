<!-- @component The watches and every kind of breakpoint. It brings the expression language, so load it lazily. -->
<script lang="ts">
  import { tick, untrack } from 'svelte';
  import { sameLine } from '../../assembler/program';
  import type { DataBreakpoint, LineBreakpoint, ValueWatch } from '../../debugger/breakpoints';
  import { watchedRange } from '../../debugger/variables';
  import { ExpressionError } from '../../exercise/expression/error';
  import { attempt, SessionEvaluator } from '../../exercise/expression/evaluator';
  import { formatAddress } from '../../x86/address';
  import { DEBUGGER_COMMANDS } from '../debugger/commands';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { lineKey } from '../debugger/highlight';
  import Icon from '../shell/Icon.svelte';
  import AddWatch from './AddWatch.svelte';
  import { describeError } from './describe-error';
  import { lineName } from './describe-stop';
  import ExpressionField from './ExpressionField.svelte';
  import { changeWatch, removeWatch, setCondition } from './watch-list';
  import WatchRow from './WatchRow.svelte';

  let { view }: { view: DebuggerView } = $props();
  let panel: HTMLElement;
  const { runBackwards } = DEBUGGER_COMMANDS;
  const { program, debugInfo } = $derived(view.session);
  const evaluator = $derived(new SessionEvaluator(view.session));
  const lines = $derived(view.live.breakpoints);

  function errorOf(work: () => unknown): string | undefined {
    const result = attempt(work);
    return result instanceof ExpressionError ? describeError(result) : undefined;
  }

  function conditionError({ condition }: { condition?: string }): string | undefined {
    return condition ? errorOf(() => evaluator.compileCondition(condition)) : undefined;
  }

  /** An expression may be slow, so it is not evaluated during a run. */
  function valueOf({ expression }: ValueWatch): string | ExpressionError {
    if (view.running) return '…';
    void view.trace;
    return attempt(() => evaluator.show(expression));
  }

  function placeOf(breakpoint: DataBreakpoint): string | undefined {
    const range = watchedRange(view.live, breakpoint);
    if (!range) return undefined;
    const [first, last] = [range.start, range.start + range.length - 1].map((address) =>
      formatAddress(address),
    );
    return range.length > 1 ? `Physical ${first} to ${last}` : `Physical ${first}`;
  }

  async function rowOf(key: string): Promise<HTMLElement | null> {
    await tick();
    const row = panel?.querySelector<HTMLElement>(`[data-watch="${CSS.escape(key)}"]`);
    row?.scrollIntoView({ block: 'nearest' });
    return row;
  }

  /** Follows a key such as `watch:new` or `watch:12@main.asm`. */
  async function follow(key: string): Promise<void> {
    // Otherwise the focus would be taken again each time that this panel is opened.
    view.revealed = undefined;
    const [, number, file] = /^watch:(\d+)@(.*)$/.exec(key) ?? [];
    const line = { file, line: Number(number) };
    if (number && !lines.some((other) => sameLine(other, line))) view.toggleBreakpoint(line);
    (await rowOf(key))?.querySelector('input')?.focus();
  }

  $effect(() => {
    const key = view.revealed?.key;
    if (key?.startsWith('watch:')) untrack(() => void follow(key));
  });
</script>

{#snippet condition(breakpoint: LineBreakpoint | DataBreakpoint, label: string, errorId?: string)}
  <span class="muted">if</span>
  <ExpressionField
    value={breakpoint.condition ?? ''}
    {program}
    {label}
    placeholder="always"
    {errorId}
    onchange={(text) => setCondition(view, breakpoint, text)}
  />
{/snippet}

{#snippet valueRow(watch: ValueWatch, key: string)}
  {@const error = errorOf(() => evaluator.compileWatch(watch.expression, watch.stops))}
  {@const value = error ? '' : valueOf(watch)}
  {@const shown = typeof value === 'string' ? value : value.message}
  <WatchRow
    {key}
    {error}
    removeLabel="Remove the watch on {watch.expression}"
    onremove={() => removeWatch(view, watch)}
  >
    {#snippet children(errorId)}
      <button
        class="mark square"
        aria-pressed={!!watch.stops}
        aria-label="Stop when {watch.expression} changes"
        title="Stop when this changes"
        onclick={() => changeWatch(view, watch, { stops: !watch.stops })}
      ></button>
      <ExpressionField
        value={watch.expression}
        {program}
        label="Watched expression"
        {errorId}
        onchange={(expression) => changeWatch(view, watch, { expression })}
      />
      {#if typeof value === 'string'}
        <span class="value mono" translate="no">{shown}</span>
      {:else}
        <span class="value muted">{shown}</span>
      {/if}
    {/snippet}
  </WatchRow>
{/snippet}

{#snippet dataRow(watch: DataBreakpoint, key: string)}
  {@const place = placeOf(watch)}
  <WatchRow
    {key}
    error={place ? conditionError(watch) : `The program has no label ${watch.label} now.`}
    removeLabel="Remove the breakpoint on {watch.name}"
    onremove={() => removeWatch(view, watch)}
  >
    {#snippet children(errorId)}
      <span class="mark square set"></span>
      <button
        class="name mono"
        translate="no"
        title={place}
        onclick={() => view.reveal(`memory:${watchedRange(view.session, watch)?.start ?? 0}`)}
      >
        {watch.name}<span class="visually-hidden">: {place}</span>
      </button>
      <select
        aria-label="When {watch.name} stops the run"
        value={watch.access}
        onchange={({ currentTarget }) =>
          changeWatch(view, watch, { access: currentTarget.value as DataBreakpoint['access'] })}
      >
        <option value="write">on write</option>
        <option value="any">on access</option>
      </select>
      {@render condition(watch, `Condition on ${watch.name}`, errorId)}
    {/snippet}
  </WatchRow>
{/snippet}

<div class="watches" bind:this={panel}>
  <AddWatch {view} onadd={(index) => rowOf(`watch:${index}`)}>
    <button
      type="button"
      class="button icon backwards"
      aria-label={runBackwards.title}
      title="{runBackwards.hint} ({runBackwards.key.toUpperCase()})"
      aria-keyshortcuts={runBackwards.key}
      aria-disabled={!runBackwards.enabled(view)}
      onclick={() => runBackwards.enabled(view) && runBackwards.act(view)}
    >
      <Icon name="run" size={13} />
    </button>
  </AddWatch>
  <div class="list" role="group" aria-label="Watches and breakpoints" tabindex="-1">
    {#if view.watches.length + lines.length === 0}
      <p class="muted">
        Type an expression to see its value at each step, or a variable to stop where it is used. A
        breakpoint on a line shows here too, and can be given a condition.
      </p>
    {/if}
    <ul>
      {#each view.watches as watch, index (index)}
        {#if watch.kind === 'value'}
          {@render valueRow(watch, `watch:${index}`)}
        {:else}
          {@render dataRow(watch, `watch:${index}`)}
        {/if}
      {/each}
      {#each lines as breakpoint, index (index)}
        {@const line = lineName(debugInfo, breakpoint)}
        <WatchRow
          key="watch:{breakpoint.line}@{breakpoint.file}"
          error={conditionError(breakpoint)}
          removeLabel="Remove the breakpoint on line {line}"
          onremove={() => view.toggleBreakpoint(breakpoint)}
        >
          {#snippet children(errorId)}
            <span class="mark set" class:diamond={breakpoint.condition}></span>
            <button class="name" onclick={() => view.reveal(lineKey(debugInfo, breakpoint))}>
              Line {line}
            </button>
            {@render condition(breakpoint, `Condition on line ${line}`, errorId)}
          {/snippet}
        </WatchRow>
      {/each}
    </ul>
  </div>
</div>

<style>
  .watches {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    overflow: auto;
    font-size: 0.75rem;
  }

  .list {
    position: relative;
    flex: 1;
    min-height: 1.5rem;
    padding: 0 0.4rem;
    overflow: auto;
    outline: none;
  }

  ul,
  p {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  p {
    padding: 0.15rem 0.35rem;
    line-height: 1.35;
  }

  .backwards > :global(svg) {
    scale: -1 1;
  }

  .mark {
    display: grid;
    flex: none;
    place-items: center;
    width: 1.5rem;
    height: 1.5rem;
    margin-right: -0.35rem;
  }

  .mark::before {
    width: 8px;
    height: 8px;
    border: 1.5px solid var(--muted);
    border-radius: 50%;
    content: '';
  }

  .mark:is(.set, [aria-pressed='true'])::before {
    border-color: var(--fail);
    background: var(--fail);
  }

  .mark:is(.square, .diamond)::before {
    border-radius: 1px;
  }

  .diamond::before {
    rotate: 45deg;
  }

  .name {
    position: relative;
    max-width: 45%;
    min-height: 1.5rem;
    padding-left: calc(0.35rem + 1px);
    overflow: hidden;
    font-size: inherit;
    text-overflow: ellipsis;
  }

  .name:hover {
    text-decoration: underline;
  }

  .value {
    flex: 1;
    min-width: 0;
    font-size: inherit;
    line-height: 1.25;
    white-space: normal;
    overflow-wrap: anywhere;
  }

  select {
    min-height: 1.5rem;
    padding: 0;
    color: var(--muted);
    font-size: inherit;
    field-sizing: content;
  }
</style>
