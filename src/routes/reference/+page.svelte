<script lang="ts">
  import Calculator from '$lib/ui/reference/Calculator.svelte';
  import ReferencePage from '$lib/ui/reference/ReferencePage.svelte';
  import { sitePath } from '$lib/ui/shell/site-path';
  import { FORMATS } from '$lib/x86/formats';

  let format = $state('descriptor');
</script>

<ReferencePage
  title="Reference"
  lead="Every rule, exception and format, made from the tables that the machine itself runs on."
>
  <div class="ways">
    <a class="card" href={sitePath('/reference/rules/')}>
      <strong>Rules</strong> Each check that the processor makes, and what it raises when the check fails.
    </a>
    <a class="card" href={sitePath('/reference/exceptions/')}>
      <strong>Exceptions</strong> Each vector, its error code, and the rules that lead to it.
    </a>
  </div>
  <h2>Decode a value</h2>
  <p>
    Paste a hex number, the bytes of a memory dump, or the <code>dw</code> and <code>db</code> lines of
    your program.
  </p>
  <label class="field">
    Format
    <select bind:value={format}>
      {#each FORMATS as { id, title } (id)}<option value={id}>{title}</option>{/each}
    </select>
  </label>
  {#key format}<Calculator {format} />{/key}
</ReferencePage>

<style>
  .ways {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(15rem, 1fr));
    gap: 0.75rem;
  }

  .ways a {
    color: var(--muted);
    font-size: 0.875rem;
    text-decoration: none;
  }

  .ways a:hover {
    border-color: var(--line-strong);
  }

  strong {
    display: block;
    color: var(--link);
    font-size: 1rem;
  }

  .field {
    max-width: 20rem;
    margin-bottom: 0.75rem;
  }
</style>
