<!-- @component Asks for the id that picks a student's personal variant, and remembers it for every lab. -->
<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import { savedValue } from '../storage/saved-value.svelte';
  import { SAVED_STUDENT } from './saved-work';

  let { onchange }: { onchange: (student: string) => void } = $props();
  const saved = savedValue('student', SAVED_STUDENT);
  const note = $props.id();

  onMount(() => saved.load());
  $effect(() => {
    const { id } = saved.value;
    untrack(() => onchange(id));
  });
</script>

<div class="student no-print" data-pagefind-ignore>
  <label class="field">
    Student id
    <input
      value={saved.value.id}
      onchange={({ currentTarget }) => saved.set({ id: currentTarget.value })}
      maxlength="200"
      autocomplete="off"
      spellcheck="false"
      aria-describedby={note}
    />
  </label>
  <p id={note} class="muted">
    Optional. It gives you numbers of your own, and stays in this browser.
  </p>
</div>

<style>
  .student {
    display: flex;
    align-items: end;
    gap: 0.75rem;
    margin: 0 0 1.25rem;
  }

  input {
    width: 8.5rem;
  }

  p {
    margin: 0;
    font-size: 0.75rem;
    line-height: 1.35;
  }
</style>
