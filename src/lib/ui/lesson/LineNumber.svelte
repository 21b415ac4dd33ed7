<script lang="ts">
  import { useMachine } from '../debugger/context';
  import { lineRange } from './line-range';

  let { target }: { target: string } = $props();
  const view = useMachine();
  const range = $derived(
    lineRange(view.session.program, target) ?? lineRange(view.original, target),
  );
</script>

{range && range.last > range.line ? `${range.line}–${range.last}` : range?.line}
