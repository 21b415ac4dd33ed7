import { mount, tick, unmount } from 'svelte';
import type { DebuggerView } from '../debugger/debugger-view.svelte';
import type { LessonMachines } from '../lesson/lesson-machines.svelte';
import Presentation from './Presentation.svelte';
import { stopsOf } from './stops';

let isOpen = false;

/**
 * Presents a machine until the reader leaves. In a lesson, the presentation can go on to the other
 * machines, so it is mounted apart from the debugger, which shows only one.
 */
export function present(
  first: DebuggerView,
  lesson: LessonMachines | undefined,
  hasLinks: boolean,
): void {
  if (isOpen) return;
  isOpen = true;
  const machines = lesson?.machines.map(({ id, title }) => ({ id, title, view: lesson.view(id) }));
  const idOf = (shown: DebuggerView): string | undefined =>
    machines?.find(({ view }) => view === shown)?.id;
  const opener = document.activeElement;

  async function onclose(last: DebuggerView): Promise<void> {
    isOpen = false;
    last.pause();
    void unmount(presentation);
    const id = idOf(last);
    if (id !== undefined) lesson?.select(id);
    await tick();
    // The dialog gives the focus back by itself, unless another machine has taken the opener's place.
    if (!opener?.isConnected)
      requestAnimationFrame(() =>
        requestAnimationFrame(() => document.querySelector<HTMLElement>('[data-present]')?.focus()),
      );
  }

  first.pause();
  first.inspected = undefined;
  const presentation = mount(Presentation, {
    target: document.body,
    props: {
      first,
      stops: stopsOf(machines ?? [{ view: first, title: first.session.debugInfo.mainFile }]),
      machineOf: (view) => (hasLinks ? idOf(view) : undefined),
      onclose,
    },
  });
}
