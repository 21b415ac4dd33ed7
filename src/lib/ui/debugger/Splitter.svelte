<!-- @component A bar between two rows or columns. `share` is the first one's part of their parent, in percent. -->
<script lang="ts">
  const LEAST = 15;
  const MOST = 80;

  interface Props {
    share?: number;
    onchange: (share: number) => void;
    label?: string;
    columns?: boolean;
  }

  let {
    share: chosen,
    onchange,
    label = 'Height of the panels',
    columns = false,
  }: Props = $props();
  /** The share that the page's layout gives until the bar is moved. It is measured on focus. */
  let measured = $state(33);
  const share = $derived(chosen ?? measured);

  function measure({ currentTarget: bar }: { currentTarget: HTMLElement }): void {
    const [first, both] = [bar.previousElementSibling, bar.parentElement];
    const size = columns ? 'clientWidth' : 'clientHeight';
    if (first && both) measured = Math.round((100 * first[size]) / both[size]);
  }

  const move = (to: number): void => onchange(Math.round(Math.max(LEAST, Math.min(MOST, to))));

  function drag(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const bar = event.currentTarget;
    if (event.type === 'pointerdown') return bar.setPointerCapture(event.pointerId);
    const box = bar.parentElement?.getBoundingClientRect();
    if (!box || !bar.hasPointerCapture(event.pointerId)) return;
    const { clientX, clientY } = event;
    move(100 * (columns ? (clientX - box.left) / box.width : (clientY - box.top) / box.height));
  }

  function onkeydown(event: KeyboardEvent): void {
    const change = { ArrowUp: -5, ArrowLeft: -5, ArrowDown: 5, ArrowRight: 5 }[event.key];
    if (!change) return;
    event.preventDefault();
    move(share + change);
  }
</script>

<div
  role="slider"
  tabindex="0"
  class:columns
  aria-label={label}
  aria-orientation={columns ? 'horizontal' : 'vertical'}
  aria-valuemin={LEAST}
  aria-valuemax={MOST}
  aria-valuenow={share}
  onfocus={measure}
  onpointerdown={drag}
  onpointermove={drag}
  {onkeydown}
></div>

<style>
  /* Between rows it is a line, and the part that can be grabbed lies over its neighbours. */
  div {
    position: relative;
    z-index: 2;
    display: grid;
    flex: none;
    place-items: center;
    height: 7px;
    margin-block: -3px;
    background: linear-gradient(var(--line) 0 0) center / 100% 1px no-repeat;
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

  .columns {
    width: 0.5rem;
    height: auto;
    margin: 0;
    background: none;
    cursor: ew-resize;
  }

  .columns::before {
    width: 3px;
    height: 2rem;
  }

  div:hover::before {
    background: var(--muted);
  }
</style>
