<!-- @component A repair as a diff, with the button that applies it. -->
<script lang="ts">
  import type { Program } from '../../assembler/program';
  import type { Repair } from '../../diagnosis/report';
  import { applyRepair } from './apply-repair';
  import type { ProgramEditor } from './program-editor';
  import { DIFF_SIGNS, repairDiff } from './repair-diff';

  interface Props {
    program: Program;
    repair: Repair;
    editor: ProgramEditor;
    onapplied: () => void;
  }

  const ROW_LABELS = { kept: 'Unchanged line:', removed: 'Old line:', added: 'New line:' };

  let { program, repair, editor, onapplied }: Props = $props();
  const rows = $derived(
    repairDiff(program.files[repair.file].split('\n')[repair.line - 1], repair.text),
  );
  let refusal = $state<string>();

  async function apply(): Promise<void> {
    // The run closes the report, after which the props are gone.
    const done = onapplied;
    refusal = await applyRepair(editor, program, repair);
    if (!refusal) done();
  }
</script>

<ul class="mono" aria-label="Repair">
  {#each rows as { kind, pieces: [before, changed, after] }, index (index)}
    <li class={kind}>
      <span class="sign" aria-hidden="true">{DIFF_SIGNS[kind]}</span>
      <span class="visually-hidden">{ROW_LABELS[kind]}</span>
      <span class="text">
        {before}{#if changed}<mark>{changed}</mark>{/if}{after}
      </span>
    </li>
  {/each}
</ul>
<p>
  <button class="button small primary" onclick={apply}>Apply and run</button>
  <span class="muted">Check that this is what you meant. You can undo it.</span>
</p>
{#if refusal}<p class="notice fail" role="alert">{refusal}</p>{/if}

<style>
  ul {
    margin: 0.3rem 0 0;
    padding: 0;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius-small);
    background: var(--surface);
    list-style: none;
  }

  li {
    position: relative;
    display: flex;
    padding: 0.1rem 0.5rem;
  }

  .removed {
    --tint: var(--fail);

    background: var(--fail-soft);
  }

  .added {
    --tint: var(--pass);

    background: var(--pass-soft);
  }

  .sign {
    flex: 0 0 1.1rem;
    color: var(--tint);
    font-weight: 700;
  }

  .text {
    min-width: 0;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }

  mark {
    border-radius: 3px;
    background: color-mix(in srgb, var(--tint) 22%, transparent);
    color: inherit;
    font-weight: 700;
  }

  p {
    display: flex;
    align-items: center;
    gap: 0.6rem;
    margin: 0.4rem 0 0;
    font-size: inherit;
  }

  .muted {
    font-size: 0.75rem;
  }
</style>
