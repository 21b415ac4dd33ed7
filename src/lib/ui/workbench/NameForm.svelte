<!-- @component Asks for a file's name. `onname` throws an `InputError` to refuse one. -->
<script lang="ts">
  import { InputError } from '../../exercise/exchange/input-error';

  interface Props {
    label: string;
    verb: string;
    name: string;
    onname: (name: string) => void;
    close: () => void;
  }

  let { label, verb, name, onname, close }: Props = $props();
  let refusal = $state<string>();

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    try {
      onname(name);
      close();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal = error.message;
    }
  }
</script>

<form {onsubmit}>
  <label class="field">
    {label}
    <input
      placeholder="tables.inc"
      autocapitalize="off"
      spellcheck="false"
      aria-invalid={refusal !== undefined}
      bind:value={name}
    />
  </label>
  <button class="button">{verb}</button>
  {#if refusal}<p class="notice fail" role="alert">{refusal}</p>{/if}
</form>

<style>
  form {
    display: grid;
    grid-template-columns: minmax(0, 12rem) auto;
    align-items: end;
    gap: 0.4rem;
    padding: 0.6rem 0.9rem 0.75rem;
    border-bottom: 1px solid var(--line);
  }

  .field,
  input,
  .notice {
    min-width: 0;
    font-size: inherit;
  }

  .notice {
    grid-column: 1 / -1;
    contain: inline-size;
  }
</style>
