<!-- @component A line for an expression, which offers the names that may come next. -->
<script lang="ts">
  import type { Program } from '../../assembler/program';
  import { complete } from '../../exercise/expression/names';

  interface Props {
    value: string;
    program: Program;
    label: string;
    placeholder?: string;
    /** The id of the element that says what is wrong with the text. */
    errorId?: string;
    oninput?: (text: string) => void;
    /** Is called when Enter is pressed or the focus leaves, if the text has changed. */
    onchange?: (text: string) => void;
  }

  const MOST_OFFERED = 12;

  let { value, program, label, placeholder, errorId, oninput, onchange }: Props = $props();
  const id = $props.id();
  let offered = $state.raw<{ text: string; doc: string }[]>([]);

  function offer(text: string): void {
    const { from, options } = complete(text, { program });
    const word = text.slice(from);
    const isWhole = options.some(({ label }) => label === word);
    offered = (isWhole || (!word && text[from - 1] !== '.') ? [] : options)
      .filter(({ label }) => label.startsWith(word) || label.startsWith(`@${word}`))
      .slice(0, MOST_OFFERED)
      .map(({ label, doc }) => ({ text: text.slice(0, from) + label, doc }));
  }
</script>

<input
  class="mono"
  autocomplete="off"
  autocapitalize="off"
  spellcheck="false"
  translate="no"
  list={id}
  aria-label={label}
  aria-invalid={errorId !== undefined}
  aria-describedby={errorId}
  {placeholder}
  {value}
  oninput={({ currentTarget }) => {
    offer(currentTarget.value);
    oninput?.(currentTarget.value);
  }}
  onchange={({ currentTarget }) => onchange?.(currentTarget.value)}
/>
<datalist {id}>
  {#each offered as { text, doc }, index (index)}<option value={text}>{doc}</option>{/each}
</datalist>

<style>
  input {
    flex: 1;
    width: 4rem;
    min-height: 1.5rem;
    padding: 0 0.35rem;
    font-size: 0.75rem;
    text-overflow: ellipsis;
  }

  input::-webkit-calendar-picker-indicator {
    display: none !important;
  }
</style>
