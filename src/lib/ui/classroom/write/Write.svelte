<script lang="ts">
  import { onMount } from 'svelte';
  import { labs } from 'virtual:labs';
  import { readExercise } from '$lib/exercise/classroom/assignment';
  import {
    draftOf,
    exampleDraft,
    labOf,
    newCheck,
    withFixedIds,
    type CheckDraft,
  } from '$lib/exercise/classroom/exercise-draft';
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import { parseJson } from '$lib/exercise/exchange/stored';
  import { LAB_LIMITS, LabError, type Lab } from '$lib/exercise/lab/lab';
  import { personalizeText, variantOf } from '$lib/exercise/lab/variant';
  import Editor from '../../editor/Editor.svelte';
  import Tabs from '../../shell/Tabs.svelte';
  import DropZone from '../DropZone.svelte';
  import { readUpTo } from '../files';
  import Markdown from '../Markdown.svelte';
  import NumberField from '../NumberField.svelte';
  import { newItemId } from '../item-id';
  import { saveForm } from '../save-form.svelte';
  import { exercises } from '../saved-items.svelte';
  import SavedItemsBar from '../SavedItemsBar.svelte';
  import Step from '../Step.svelte';
  import CheckForm from './CheckForm.svelte';
  import { LiveReview } from './live-review.svelte';
  import ScriptHelp from './ScriptHelp.svelte';
  import Verdict from './Verdict.svelte';

  const PROGRAMS = [
    { id: 'starter', title: 'Starter', editorLabel: 'The starter' },
    { id: 'solution', title: 'Solution', editorLabel: 'The solution' },
  ] as const;

  let draft = $state(exampleDraft('example'));
  let tab = $state<(typeof PROGRAMS)[number]['id']>('starter');
  let removed = $state.raw<{ check: CheckDraft; index: number }>();
  const id = $props.id();
  const live = new LiveReview(() => draft);
  const program = $derived(PROGRAMS.find(({ id }) => id === tab) ?? PROGRAMS[0]);
  const assembly = $derived(live.review?.[tab]?.assembly);
  const scope = $derived({
    variant: draft.variant.match(/^\w+/gm) ?? [],
    program: live.review?.solution?.assembly.program ?? live.review?.starter.assembly.program,
  });

  function show(next = exampleDraft(newItemId())): void {
    // A draft that has a name is in use, and may come from a release whose checks had no ids.
    draft = structuredClone(next.name === undefined ? next : withFixedIds(next));
    removed = undefined;
  }

  async function openFile(file: File): Promise<void> {
    const bytes = await readUpTo(file, CLASSROOM_LIMITS.assignmentBytes);
    show(
      draftOf(
        readExercise(parseJson(bytes, CLASSROOM_LIMITS.assignmentBytes, 'exercise')),
        newItemId(),
      ),
    );
  }

  async function adapt(select: HTMLSelectElement): Promise<void> {
    const lab = await labs.find(({ name }) => name === select.value)?.load();
    select.value = '';
    if (lab) show({ ...draftOf(lab, newItemId()), name: undefined });
  }

  function use(): Lab | undefined {
    try {
      const fixed = withFixedIds($state.snapshot(draft));
      const lab = labOf(fixed);
      draft.name = fixed.name;
      fixed.checks.forEach(({ id }, index) => (draft.checks[index].id = id));
      exercises.put($state.snapshot(draft));
      return lab;
    } catch (error) {
      if (error instanceof LabError) return undefined;
      throw error;
    }
  }

  function restore({ check, index }: NonNullable<typeof removed>): void {
    draft.checks.splice(index, 0, check);
    removed = undefined;
  }

  onMount(() => {
    exercises.load();
    show(exercises.lastOpened);
  });

  saveForm(exercises, () => draft);
</script>

<SavedItemsBar kind="exercise" savedItems={exercises} current={draft} onopen={show}>
  <DropZone label="Open an exercise" onfiles={([{ file }]) => openFile(file)}>
    <select
      aria-label="Start from a built-in lab"
      onchange={({ currentTarget }) => adapt(currentTarget)}
    >
      <option value="">or start from a built-in lab…</option>
      {#each labs as { name, number, title } (name)}<option value={name}>
          {number}. {title}
        </option>{/each}
    </select>
  </DropZone>
</SavedItemsBar>

{#key draft}
  <Step
    title="Statement"
    about="Give an exact interface: a label or a vector, the registers, the place on the screen."
  >
    <div class="cluster">
      <label class="field grow">
        Title <input bind:value={draft.title} maxlength={CLASSROOM_LIMITS.line} />
      </label>
      <label class="field grow">
        <span>Aim <span class="aside">for the lab report</span></span>
        <input bind:value={draft.summary} maxlength={LAB_LIMITS.line} />
      </label>
    </div>
    <div class="pair">
      <label class="field">
        <span>Statement <span class="aside">in Markdown</span></span>
        <textarea class="mono" rows="8" bind:value={draft.statement}></textarea>
      </label>
      <section class="card preview" aria-label="Preview">
        <Markdown
          text={personalizeText(draft.statement, live.lab ? variantOf(live.lab) : new Map())}
        />
      </section>
    </div>
    <label class="field">
      <span>Personal numbers <span class="aside">optional, one a line</span></span>
      <textarea class="mono" rows="2" spellcheck="false" bind:value={draft.variant}></textarea>
    </label>
    <p class="aside">
      With <code>row = random(3, 18)</code> here, each student gets their own number in place of
      <code>{'{{row}}'}</code> in the statement, <code>row</code> in a check, and the 8 of
      <code>ROW equ 8 ; @variant</code> in a program.
    </p>
  </Step>

  <Step
    title="Programs"
    about="In NASM or TASM. Students get the starter. The solution proves the checks, and stays with you."
  >
    <div class="cluster">
      <div class="grow">
        <Tabs
          label="Programs"
          tabs={PROGRAMS}
          selected={tab}
          controls={id}
          onselect={(next) => (tab = next)}
        />
      </div>
      {#if tab === 'solution' && !draft.solution.trim()}
        <button class="button small" onclick={() => (draft.solution = draft.starter)}>
          Copy the starter
        </button>
      {/if}
    </div>
    <div {id} class="program" role="tabpanel" aria-label="Program">
      {#key tab}
        <Editor
          value={draft[tab]}
          dialect={assembly?.dialect ?? 'nasm'}
          label={program.editorLabel}
          diagnostics={assembly?.diagnostics.filter(({ file }) => file === 'main.asm')}
          onchange={(source) => (draft[tab] = source)}
        />
      {/key}
    </div>
    {#if Object.keys(draft.files).length > 0}
      <p class="aside">Both may include {Object.keys(draft.files).join(', ')}.</p>
    {/if}
    <div class="cluster">
      <label class="field grow">
        <span>Keys <span class="aside">typed if the program asks for any</span></span>
        <input class="mono" bind:value={draft.keys} />
      </label>
      <label class="field">
        Step limit <NumberField bind:value={draft.maxSteps} min={1} max={LAB_LIMITS.steps} whole />
      </label>
    </div>
  </Step>

  <Step
    title="Checks"
    about="Each runs the student’s program, changes its inputs and looks at the machine. A hidden check stays in your file, and runs only when you mark."
  >
    <ScriptHelp />
    {#each draft.checks as check, index (check)}
      {@const { mistake } = live}
      <CheckForm
        bind:check={draft.checks[index]}
        {index}
        {scope}
        review={live.review}
        mistake={mistake?.path[0] === 'checks' && mistake.path[1] === index ? mistake : undefined}
        onremove={() =>
          (removed = { check: $state.snapshot(draft.checks.splice(index, 1)[0]), index })}
      />
    {/each}
    <div class="cluster">
      <button
        class="button"
        disabled={draft.checks.length >= LAB_LIMITS.checks}
        onclick={() =>
          draft.checks.push(newCheck('The program ends', 'run to end\nexpect end == "exit"'))}
      >
        Add a check
      </button>
      {#if removed}
        {@const last = removed}
        <button class="button quiet" onclick={() => restore(last)}>
          Bring back the removed check
        </button>
      {/if}
    </div>
  </Step>
{/key}
<Verdict {live} onuse={use} />

<style>
  select {
    width: 100%;
    color: var(--text);
  }

  .pair {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(18rem, 100%), 1fr));
    gap: 0.6rem;
  }

  .pair > .field {
    grid-template: auto 1fr / minmax(0, 1fr);
  }

  textarea.mono {
    font-size: 0.8125rem;
  }

  .preview {
    margin-top: 1.55rem;
    padding: 0.5rem 0.9rem 0;
    border-radius: var(--radius-small);
    background: var(--sunken);
    overflow-wrap: anywhere;
  }

  .program {
    height: 20rem;
    min-height: 8rem;
    overflow: hidden;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-small);
    resize: vertical;
  }
</style>
