<!-- @component The bits of a value under the names of their fields. A row holds as many as fit: 8, 16 or 32. -->
<script lang="ts">
  import type { Field, Format } from '../../../x86/field';
  import { toneColours } from '../drawing/tones';
  import { captionsOf, cellOf, fieldAt, fieldTone, needsRoom } from './bit-grid';

  interface Props {
    format: Format;
    raw: bigint;
    /** The field that the pointer or the focus is on. */
    lit: Field | undefined;
    onflip: (bit: number) => void;
  }

  const ROW_LENGTHS = [8, 16, 32];

  let { format, raw, lit = $bindable(), onflip }: Props = $props();
  let focused = $state(0);
  let grid: HTMLElement;
  const bits = $derived(Array.from({ length: format.bits }, (_, i) => format.bits - 1 - i));

  function colours(field: Field | undefined): string {
    const { colour, soft } = toneColours(field ? fieldTone(format, field) : 'muted');
    return `--tone:${colour};--soft:${soft};`;
  }

  function places(bit: number): string {
    return ROW_LENGTHS.map((length) => {
      const { row, column } = cellOf(format, bit, length);
      return `--at-${length}:${2 * row + 2}/${column + 1};`;
    }).join('');
  }

  function onkeydown(event: KeyboardEvent, bit: number): void {
    const moves: Partial<Record<string, number>> = {
      ArrowLeft: bit + 1,
      ArrowRight: bit - 1,
      ArrowUp: bit + 8,
      ArrowDown: bit - 8,
      Home: format.bits - 1,
      End: 0,
    };
    const next = moves[event.key];
    if (next === undefined) return;
    event.preventDefault();
    grid.querySelectorAll('button')[format.bits - 1 - next]?.focus();
  }
</script>

<div class="frame">
  <div
    bind:this={grid}
    class="grid"
    class:roomy={needsRoom(format)}
    style:--bits={format.bits}
    role="group"
    aria-label="Bits"
  >
    {#each ROW_LENGTHS as length (length)}
      {#each captionsOf(format, length) as { field, text, row, column, span } (`${row} ${column}`)}
        <span
          class="caption of-{length}"
          style="{colours(field)}grid-area:{2 * row + 1}/{column + 1}/auto/span {span}"
          aria-hidden="true"
        >
          {text}
        </span>
      {/each}
    {/each}
    {#each bits as bit (bit)}
      {@const field = fieldAt(format, bit)}
      {@const set = ((raw >> BigInt(bit)) & 1n) === 1n}
      <button
        type="button"
        class="bit mono"
        class:reserved={!field}
        class:first={bit % 8 === 7 || fieldAt(format, bit + 1) !== field}
        class:lit={field && field === lit}
        style={colours(field) + places(bit)}
        data-number={bit % 8 === 0 || bit % 8 === 7 ? bit : undefined}
        tabindex={bit === focused ? 0 : -1}
        aria-pressed={set}
        aria-label={field ? `Bit ${bit}, ${field.label}` : `Bit ${bit}, reserved`}
        onclick={() => onflip(bit)}
        onfocusin={() => ((focused = bit), (lit = field))}
        onpointerover={() => (lit = field)}
        onkeydown={(event) => onkeydown(event, bit)}
      >
        {Number(set)}
      </button>
    {/each}
  </div>
</div>

<style>
  .frame {
    container-type: inline-size;
  }

  .grid {
    --columns: 8;
    display: grid;
    grid-template-columns: repeat(min(var(--columns), var(--bits)), minmax(0, 2.6rem));
    padding-left: 1px;
  }

  .caption {
    display: none;
    justify-self: center;
    color: var(--tone);
    font-size: 11px;
    font-weight: 500;
    line-height: 15px;
    white-space: nowrap;
  }

  .of-8 {
    display: block;
  }

  .bit {
    position: relative;
    grid-area: var(--at-8);
    height: 1.625rem;
    margin: 0 0 0.9rem -1px;
    border: 1px solid var(--tone);
    border-left-color: color-mix(in srgb, var(--tone) 22%, var(--soft));
    background: var(--soft);
    color: var(--muted);
    font-family: var(--font-mono);
    font-size: 0.8125rem;
    line-height: 1;
    outline-offset: -2px;
    transition: background-color 0.12s;
  }

  .bit.first {
    border-left-color: var(--tone);
  }

  .bit.reserved {
    --tone: var(--line-strong) !important;
    background: none;
  }

  .bit[aria-pressed='true'] {
    color: var(--text);
    font-weight: 600;
  }

  .bit.lit {
    box-shadow: inset 0 -3px var(--tone);
  }

  .bit:hover {
    background: var(--hover);
  }

  .bit[data-number]::after {
    content: attr(data-number);
    position: absolute;
    inset: 100% 0 auto;
    padding-top: 2px;
    color: var(--muted);
    font-size: 11px;
    font-weight: 400;
  }

  /* A bit takes 21px, or 27px when the flags have long names. */
  @container (width >= 336px) {
    .grid:not(.roomy) {
      --columns: 16;
      & .of-8 {
        display: none;
      }
      & .of-16 {
        display: block;
      }
      & .bit {
        grid-area: var(--at-16);
      }
    }
  }

  @container (width >= 432px) {
    .grid.roomy {
      --columns: 16;
      & .of-8 {
        display: none;
      }
      & .of-16 {
        display: block;
      }
      & .bit {
        grid-area: var(--at-16);
      }
    }
  }

  @container (width >= 832px) {
    .frame > .grid[role] {
      --columns: 32;
      & .of-16 {
        display: none;
      }
      & .of-32 {
        display: block;
      }
      & .bit {
        grid-area: var(--at-32);
      }
    }
  }
</style>
