<!-- @component The bit fields of something in the machine. Each change is an edit in its history. -->
<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { editsOf, readSubject } from '../panels/subject';
  import type { BitFieldSubject } from './actions';
  import BitForm from './bits/BitForm.svelte';
  import { subjectFormat } from './bits/subject-format';
  import EditNotice from './EditNotice.svelte';
  import { withSize } from './what-if';

  let {
    view,
    subject,
    notice = true,
  }: { view: DebuggerView; subject: BitFieldSubject; notice?: boolean } = $props();

  const whole = $derived((void view.revision, readSubject(view.cpu, withSize(subject))));
  const format = $derived(subjectFormat(subject.format, whole));
  /** A selector may be the low half of a register, whose other half must stay. */
  const raw = $derived(BigInt.asUintN(format.bits, whole ?? 0n));

  function change(next: bigint): void {
    for (const edit of editsOf(view.cpu, withSize(subject), (whole ?? 0n) - raw + next))
      view.edit(edit);
  }
</script>

{#if whole === undefined}
  <p class="muted">This address is not mapped.</p>
{:else}
  <BitForm {format} {raw} onchange={change} />
  {#if notice}<EditNotice {view} />{/if}
{/if}
