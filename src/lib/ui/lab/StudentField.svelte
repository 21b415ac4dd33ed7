<!-- @component Asks for the id that picks a student's personal variant, and remembers it for every lab. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { readLocal, watchLocal, writeLocal } from '../shell/local-store';
  import { packStudent, readStudent } from './saved-work';

  const KEY = 'student';

  let { onchange }: { onchange: (student: string) => void } = $props();
  let typed = $state('');
  const note = $props.id();

  function recall(): void {
    typed = readStudent(readLocal(KEY));
    onchange(typed);
  }

  function commit(): void {
    writeLocal(KEY, packStudent(typed));
    onchange(typed);
  }

  onMount(() => {
    recall();
    return watchLocal(KEY, recall);
  });
</script>

<div class="student no-print" data-pagefind-ignore>
  <label class="field">
    Student id
    <input
      bind:value={typed}
      onchange={commit}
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
