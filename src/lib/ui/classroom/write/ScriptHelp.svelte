<script lang="ts">
  import { SCRIPT_COMMANDS } from '$lib/exercise/lab/commands';
  import CodeText from '../../shell/CodeText.svelte';
</script>

<details>
  <summary>What a script can say</summary>
  <p>
    A script has one command a line, and starts at the program’s first instruction. Capitals stand
    for expressions over the machine, such as <code>eax</code>, <code>cr0.pe</code>,
    <code>descriptor(8).limit</code>, <code>screenText(row, 0, 5)</code> or
    <code>random(1, 99)</code>.
    <code>@name</code> is a label of the student’s program. End any line with <code>else</code> and
    your own words for its failure. <kbd>Ctrl</kbd> <kbd>Space</kbd> lists what can come next.
  </p>
  <table class="table">
    <thead><tr><th>Command</th><th>Does</th></tr></thead>
    <tbody>
      {#each SCRIPT_COMMANDS as { usage, doc } (usage)}
        <tr><td><code>{usage}</code></td><td><CodeText text={doc} /></td></tr>
      {/each}
    </tbody>
  </table>
</details>

<style>
  details {
    font-size: 0.875rem;
  }

  summary {
    width: fit-content;
    color: var(--link);
    cursor: pointer;
  }

  code {
    font-size: 0.9em;
  }
</style>
