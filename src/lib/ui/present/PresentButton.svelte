<!-- @component Opens the presentation of a machine. Its key works anywhere on the page. -->
<script lang="ts">
  import { shortcutOf } from '../debugger/commands';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { useLessonMachines } from '../lesson/lesson-machines.svelte';
  import Icon from '../shell/Icon.svelte';

  const KEY = 'f';

  let { view, hasLinks }: { view: DebuggerView; hasLinks: boolean } = $props();
  const lesson = useLessonMachines();
  let button: HTMLElement;

  async function open(): Promise<void> {
    (await import('./present')).present(view, lesson, hasLinks);
  }

  function onkeydown(event: KeyboardEvent): void {
    const isInDialog = (event.target as Element).closest('dialog');
    if (shortcutOf(event) !== KEY || isInDialog || !button.offsetParent) return;
    event.preventDefault();
    void open();
  }
</script>

<svelte:window {onkeydown} />
<button
  bind:this={button}
  class="button quiet"
  title="Present in the whole window (F)"
  aria-label="Present"
  aria-keyshortcuts={KEY}
  data-present
  onclick={open}
>
  <Icon name="present" /><span>Present</span>
</button>

<style>
  button {
    padding: 0 0.45rem;
  }

  @container (width < 54rem) {
    span {
      display: none;
    }
  }
</style>
