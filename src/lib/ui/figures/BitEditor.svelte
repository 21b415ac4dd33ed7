<!-- @component The bit fields of something in the machine. Each change is an edit in its history. -->
<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { editsOf, readSubject } from '../panels/subject';
  import type { Subject } from './actions';
  import BitForm from './bits/BitForm.svelte';
  import { formatOf } from './bits/subject-format';
  import EditNotice from './EditNotice.svelte';
  import { sized } from './what-if';

  let {
    view,
    subject,
    notice = true,
  }: { view: DebuggerView; subject: Subject; notice?: boolean } = $props();

  const whole = $derived((void view.revision, readSubject(view.cpu, sized(subject))));
  const format = $derived(formatOf(subject.format, whole));
  /** A selector may be the low half of a register, whose other half must stay. */
  const raw = $derived(BigInt.asUintN(format.bits, whole ?? 0n));

  function change(next: bigint): void {
    for (const edit of editsOf(view.cpu, sized(subject), (whole ?? 0n) - raw + next))
      view.edit(edit);
  }
</script>

{#if whole === undefined}
  <p class="muted">This address is not mapped.</p>
{:else}
  <BitForm {format} {raw} onchange={change} />
  {#if notice}<EditNotice {view} />{/if}
{/if}
