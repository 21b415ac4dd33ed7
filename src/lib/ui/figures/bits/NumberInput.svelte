<!-- @component An input for a number. It reports each value that it can parse, and keeps the text as it was typed. -->
<script lang="ts">
  import type { RawReading } from './read-raw';

  interface Props {
    text: string;
    label: string;
    read: (typed: string) => RawReading;
    /** Report the value at each keystroke, and not only on Enter or on leaving the input. */
    eager: boolean;
    onvalue: (value: bigint) => void;
    onproblem: (problem: string | undefined) => void;
  }

  let { text, label, read, eager, onvalue, onproblem }: Props = $props();
  let draft = $state<string>();
  let invalid = $state(false);

  function take(typed: string, finished: boolean): void {
    const reading = read(typed);
    draft = finished && 'value' in reading ? undefined : typed;
    if (!finished && !(eager && 'value' in reading)) return;
    invalid = 'problem' in reading;
    onproblem('problem' in reading ? reading.problem : undefined);
    if ('value' in reading) onvalue(reading.value);
  }

  /** An input would join pasted lines, and everything after the first comment would be lost. */
  function onpaste(event: ClipboardEvent): void {
    const pasted = event.clipboardData?.getData('text') ?? '';
    if (!/[\r\n]/.test(pasted.trim())) return;
    event.preventDefault();
    take(pasted, true);
  }

  // A value that was changed elsewhere replaces text that could not be read.
  let shown: string | undefined;
  $effect(() => {
    if (text !== shown && invalid) [draft, invalid] = [undefined, false];
    shown = text;
  });
</script>

<input
  class="mono small"
  style:width="{Math.min(text.length, 16) + 3}ch"
  value={draft ?? text}
  aria-label={label}
  aria-invalid={invalid}
  autocomplete="off"
  spellcheck="false"
  oninput={({ currentTarget }) => take(currentTarget.value, false)}
  onchange={({ currentTarget }) => take(currentTarget.value, true)}
  {onpaste}
/>

<style>
  input {
    font-family: var(--font-mono);
  }
</style>
