<!-- @component A bar between two rows. `share` is the upper one's part of their parent, in percent. -->
<script lang="ts">
  const LEAST = 15;
  const MOST = 80;

  let { share, onchange }: { share: number; onchange: (share: number) => void } = $props();
  const move = (to: number): void => onchange(Math.round(Math.max(LEAST, Math.min(MOST, to))));

  function drag(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const bar = event.currentTarget;
    if (event.type === 'pointerdown') return bar.setPointerCapture(event.pointerId);
    const box = bar.parentElement?.getBoundingClientRect();
    if (box && bar.hasPointerCapture(event.pointerId))
      move((100 * (event.clientY - box.top)) / box.height);
  }

  function onkeydown(event: KeyboardEvent): void {
    const change = { ArrowUp: -5, ArrowDown: 5 }[event.key];
    if (!change) return;
    event.preventDefault();
    move(share + change);
  }
</script>

<div
  role="slider"
  tabindex="0"
  aria-label="Height of the panels"
  aria-orientation="vertical"
  aria-valuemin={LEAST}
  aria-valuemax={MOST}
  aria-valuenow={share}
  onpointerdown={drag}
  onpointermove={drag}
  {onkeydown}
></div>

<style>
  div {
    display: grid;
    flex: none;
    place-items: center;
    height: 0.625rem;
    border-radius: 4px;
    outline-offset: -2px;
    cursor: ns-resize;
    touch-action: none;
  }

  div::before {
    width: 2rem;
    height: 3px;
    border-radius: 2px;
    background: var(--line-strong);
    content: '';
  }

  div:hover::before {
    background: var(--muted);
  }
</style>
