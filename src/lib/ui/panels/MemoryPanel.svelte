<script lang="ts">
  import { formatAddress, type Address } from '../../x86/address';
  import { indexOfKey } from '../debugger/highlight';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import Grid from './Grid.svelte';
  import { addressInUse, memoryTable, type AddressSpace } from './memory-tables';
  import { readHex } from './read-hex';

  const WIDTH_FOR_16_BYTES = 600;

  let { view }: { view: DebuggerView } = $props();
  let width = $state(0);
  let unreadable = $state(false);
  let last: Address | undefined;

  const asked = $derived(indexOfKey(view.revealed?.key, 'memory'));
  let chosenSpace = $state<AddressSpace>('physical');
  const space = $derived(asked === undefined ? chosenSpace : 'physical');
  /** The address follows the program's reads and writes, and stays where it is between them. */
  let address = $derived.by(() => {
    last = asked ?? addressInUse(view.shownEvents, space) ?? last ?? view.trace.physical ?? 0;
    return last;
  });
  const rowSize = $derived(width >= WIDTH_FOR_16_BYTES ? 16 : 8);

  function go(text: string): void {
    const number = readHex(text, 4);
    const found =
      view.session.addressOf(text.trim()) ?? (number === undefined ? number : Number(number));
    unreadable = found === undefined;
    if (found === undefined) return;
    if (number === undefined) chosenSpace = 'physical';
    view.revealed = undefined;
    address = last = found;
  }
</script>

<div class="where" bind:clientWidth={width}>
  <select
    class="small"
    aria-label="Kind of address"
    value={space}
    onchange={({ currentTarget }) => {
      view.revealed = undefined;
      chosenSpace = currentTarget.value as AddressSpace;
    }}
  >
    <option value="physical">Physical</option>
    <option value="linear">Linear</option>
  </select>
  <input
    class="small mono"
    size="12"
    spellcheck="false"
    aria-label="Address in hex, or a label"
    aria-invalid={unreadable}
    value={formatAddress(address)}
    onchange={({ currentTarget }) => go(currentTarget.value)}
  />
  <span role="status">{unreadable ? 'Type a hex address or a label.' : ''}</span>
</div>
<Grid {view} table={memoryTable(view.cpu, { space, address, rowSize, codePage: view.codePage })} />

<style>
  .where {
    display: flex;
    align-items: center;
    gap: 0.35rem;
    padding: 0.1rem 0.75rem 0.2rem;
    color: var(--text);
    font-size: 0.75rem;
  }

  span {
    color: var(--fail);
    line-height: 1.1;
  }
</style>
