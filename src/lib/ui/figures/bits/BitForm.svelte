<!-- @component A value as raw hex, as bits and as named fields. A change to any of them is passed up. -->
<script lang="ts">
  import { fieldWidth, readField, writeField, type Field, type Format } from '../../../x86/field';
  import { hex } from '../../../x86/hex';
  import { toneColours } from '../drawing/tones';
  import { fieldTone } from './bit-grid';
  import BitGrid from './BitGrid.svelte';
  import { meaningOf } from './meaning';
  import NumberInput from './NumberInput.svelte';
  import { readFieldValue, readRaw } from './read-raw';

  interface Props {
    format: Format;
    raw: bigint;
    /** Report a change at each keystroke, and not only when the value is finished. */
    eager?: boolean;
    onchange: (raw: bigint) => void;
  }

  /** A TSS is too long to draw bit by bit. */
  const MOST_BITS = 64;
  const DECIMAL_FIELDS = ['index', 'count', 'directory', 'table'];

  let { format, raw, eager = false, onchange }: Props = $props();
  let lit = $state.raw<Field>();
  let problem = $state<string>();

  const drawn = $derived(format.bits <= MOST_BITS);
  /** A plain flag is edited in the grid, so it is not listed again. */
  const listed = $derived(
    drawn
      ? format.fields.filter((field) => fieldWidth(field) > 1 || field.meanings).toReversed()
      : format.fields,
  );
  const explained = $derived(lit && format.fields.includes(lit) ? lit : undefined);
  const onproblem = (text: string | undefined): void => void (problem = text);

  function change(next: bigint): void {
    problem = undefined;
    if (next !== raw) onchange(next);
  }
</script>

<div class="form" role="group" aria-label={format.title}>
  <div class="head">
    <NumberInput
      text={hex(raw, format.bits / 4)}
      label="Whole value in hex"
      read={(typed) => readRaw(typed, format.bits)}
      {eager}
      onvalue={change}
      {onproblem}
    />
    <output class="meaning">{meaningOf(format, raw)}</output>
  </div>
  {#if problem}<p class="notice fail" role="alert">{problem}</p>{/if}
  {#if drawn}<BitGrid
      {format}
      {raw}
      bind:lit
      onflip={(bit) => change(raw ^ (1n << BigInt(bit)))}
    />{/if}
  <div class="fields" class:slots={!drawn}>
    {#each listed as field (field.id)}
      {@const value = readField(field, raw)}
      {@const width = fieldWidth(field)}
      {@const decimal = DECIMAL_FIELDS.includes(field.id)}
      <label
        style:color={drawn ? toneColours(fieldTone(format, field)).colour : undefined}
        onpointerenter={() => (lit = field)}
        onfocusin={() => (lit = field)}
      >
        {#if !drawn}<span class="mono muted">+{hex(field.ranges[0].low / 8, 2)}</span>{/if}
        <span class="name">{field.label}</span>
        {#if field.meanings || width === 2}
          <select
            class="small"
            aria-label={field.label}
            {value}
            onchange={({ currentTarget }) =>
              change(writeField(field, raw, Number(currentTarget.value)))}
          >
            {#each { length: 2 ** width }, option (option)}
              <option value={option}>
                {hex(option)}{field.meanings ? `: ${field.meanings[option]}` : ''}
              </option>
            {/each}
          </select>
        {:else}
          <NumberInput
            text={decimal ? String(value) : hex(value, Math.ceil(width / 4))}
            label={decimal ? `${field.label} in decimal` : `${field.label} in hex`}
            read={(typed) => readFieldValue(typed, decimal ? 'decimal' : 'hex', width)}
            {eager}
            onvalue={(next) => change(writeField(field, raw, Number(next)))}
            {onproblem}
          />
        {/if}
      </label>
    {/each}
  </div>
  <p class="explanation muted">
    {#if explained}<strong>{explained.label}.</strong> {explained.sentence}{:else}Point at a field
      to see what it does.{/if}
  </p>
</div>

<style>
  .form {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.5rem;
    font-size: 0.8125rem;
    line-height: 1.4;
  }

  .form p {
    margin: 0;
  }

  .head,
  .fields,
  label {
    display: flex;
    align-items: center;
    gap: 0.35rem 0.9rem;
  }

  .head,
  .fields {
    flex-wrap: wrap;
  }

  .meaning {
    flex: 1 1 16rem;
  }

  label {
    gap: 0.35rem;
    max-width: 100%;
    font-size: 0.75rem;
    font-weight: 500;
  }

  label :global(:is(input, select)) {
    min-width: 0;
    color: var(--text);
    font-weight: 400;
  }

  .slots {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(10.5rem, 1fr));
    column-gap: 0.5rem;
  }

  .slots .name {
    min-width: 3.1rem;
  }

  .explanation {
    min-height: 2.8em;
  }

  strong {
    color: var(--text);
  }
</style>
