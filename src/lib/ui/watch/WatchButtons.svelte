<!-- @component Sets a watch or a data breakpoint on a value that is open in the inspector. -->
<script lang="ts">
  import type { Watch } from '../../debugger/breakpoints';
  import { anchorOf } from '../../debugger/variables';
  import { ExpressionError } from '../../exercise/expression/error';
  import { attempt } from '../../exercise/expression/evaluator';
  import { requireInRam } from '../../exercise/expression/memory-range';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { addressesOf, type InspectorSubject } from '../panels/subject';
  import { formatAddress } from '../../x86/address';
  import { addWatch, WATCH_KINDS } from './watch-list';

  const READERS: Record<number, string | undefined> = {
    1: 'physicalByte',
    2: 'physicalWord',
    4: 'physicalDword',
    8: 'physicalQword',
  };

  let { view, subject }: { view: DebuggerView; subject: InspectorSubject } = $props();
  let error = $state<string>();
  const { place, size } = $derived(subject);
  /** Undefined for a register, and for bytes that are not mapped or lie in two frames. */
  const start = $derived.by(() => {
    const addresses = addressesOf(view.cpu, subject);
    return addresses.every((at, byte) => at === addresses[0] + byte) ? addresses.at(0) : undefined;
  });
  const expression = $derived.by(() => {
    if ('register' in place) return place.register;
    const reader = READERS[size];
    return start === undefined || !reader ? undefined : `${reader}(0x${formatAddress(start)})`;
  });

  function dataBreakpoint(first: number, access: 'write' | 'any'): Watch {
    const range = requireInRam({ ...anchorOf(view.session, first), length: size }, view.session);
    const { label, offset } = range;
    const inProgram = offset > 0 ? `${label} + ${offset}` : label;
    const name = label === undefined ? `${formatAddress(first)}h` : inProgram!;
    return { kind: 'data', name, ...range, access };
  }

  function add(make: () => Watch): void {
    const added = attempt(() => addWatch(view, make()));
    if (added instanceof ExpressionError) return void (error = added.message);
    view.inspected = undefined;
    view.reveal(`watch:${added}`);
  }
</script>

{#if expression ?? start !== undefined}
  <div>
    {#if expression}
      <button class="button small" onclick={() => add(() => ({ kind: 'value', expression }))}>
        Watch
      </button>
    {/if}
    {#if start !== undefined}
      {#each ['write', 'any'] as const as access (access)}
        <button class="button small" onclick={() => add(() => dataBreakpoint(start, access))}>
          {WATCH_KINDS[access].title}
        </button>
      {/each}
    {:else if expression}
      <button
        class="button small"
        onclick={() => add(() => ({ kind: 'value', expression, stops: true }))}
      >
        {WATCH_KINDS.change.title}
      </button>
    {/if}
  </div>
  {#if error}<p class="notice fail" role="alert">{error}</p>{/if}
{/if}

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    gap: 0.35rem;
  }
</style>
