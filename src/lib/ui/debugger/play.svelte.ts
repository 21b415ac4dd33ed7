import type { DebuggerView } from './debugger-view.svelte';

/** How long a hop is shown at the usual speed: enough to read its sentence. */
const HOP_MS = 2400;

/** Calls `advance` after each hop while the view is playing. Call it as a component is set up. */
export function playHops(getView: () => DebuggerView, advance: () => void): void {
  $effect(() => {
    const view = getView();
    if (!view.playing) return;
    void [view.hop, view.sceneIndex, view.trace];
    const timer = setTimeout(advance, HOP_MS / view.speed);
    return () => clearTimeout(timer);
  });
}
