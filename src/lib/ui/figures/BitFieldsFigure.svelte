<!-- @component The bit fields of whatever the step uses, or of anything else that the student picks. -->
<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import BitEditor from './BitEditor.svelte';
  import { subjectsOf } from './bits/step-subjects';
  import { episodesOf } from './scenes/episodes';

  let { view }: { view: DebuggerView } = $props();

  const subjects = $derived(subjectsOf(episodesOf(view.trace.events)[0], view.session.machine.cpu));
  const subject = $derived(subjects.find(({ id }) => id === view.pickedBits) ?? subjects[0]);
</script>

<div class="bits">
  <select
    class="small"
    aria-label="Value to show"
    value={subject.id}
    onchange={({ currentTarget }) => (view.pickedBits = currentTarget.value)}
  >
    {#each subjects as { id, title } (id)}<option value={id}>{title}</option>{/each}
  </select>
  <!-- An edit may change what the step uses. The value that is being edited must stay in view. -->
  <div onfocusin={() => (view.pickedBits = subject.id)}>
    <BitEditor {view} {subject} notice={false} />
  </div>
</div>

<style>
  .bits {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.5rem;
    padding: 2px;
  }

  select {
    justify-self: start;
    font-weight: 600;
  }
</style>
