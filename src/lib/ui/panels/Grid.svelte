<!-- @component Draws the rows of a GridTable that are in view. Arrow keys move, and Enter chooses. -->
<script lang="ts">
  import { tick, untrack } from 'svelte';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { drawRows } from './draw-rows';
  import type { GridTable } from './table';

  interface Props {
    view: DebuggerView;
    table: GridTable;
    /** Code needs no column titles on screen. */
    plain?: boolean;
    onchoose?: (row: number) => void;
  }

  const ROW_HEIGHT = 18;
  /** This many rows are drawn beyond each edge while the student scrolls, so that no gap shows. */
  const SPARE_ROWS = 4;

  let { view, table, plain = false, onchoose }: Props = $props();
  const id = $props.id();
  let scroller = $state<HTMLElement>();
  let scrollTop = $state(0);
  let spare = $state(0);
  let height = $state(0);
  let active = $state({ row: -1, column: 0 });

  const headHeight = $derived(plain ? 0 : ROW_HEIGHT);
  const pageRows = $derived(Math.max(1, Math.floor((height - headHeight) / ROW_HEIGHT)));
  /** Space after the last row, so that a table that is scrolled to its end starts with a whole row. */
  const tail = $derived(table.count > pageRows ? (height - headHeight) % ROW_HEIGHT : 0);
  const measured = $derived(height > 0);
  const first = $derived(
    Math.max(0, Math.min(Math.floor(scrollTop / ROW_HEIGHT), table.count - pageRows) - spare),
  );
  const rows = $derived(
    Array.from(
      // One row may be cut by each edge.
      { length: measured ? Math.min(table.count - first, pageRows + 2 * (spare + 1)) : 0 },
      (_, at) => table.row(first + at),
    ),
  );
  const template = $derived(
    table.columns.map(({ width }) => (width ? `${width}ch` : 'minmax(max-content, 1fr)')).join(' '),
  );
  const activeId = $derived(
    active.row >= first && active.row < first + rows.length
      ? `${id}-${active.row}-${active.column}`
      : undefined,
  );
  const follow = $derived(table.follow);

  function draw(body: HTMLElement): void {
    drawRows(body, { first, rows, highlight: view.highlight, active: { ...active, id: activeId } });
  }

  function cellAt(row: number, column: number): Element | null {
    return scroller?.querySelector(`[data-row="${row}"] > [data-column="${column}"]`) ?? null;
  }

  /** Scrolls only if the row is within `margin` rows of an edge, and then puts it at `place`. */
  function bringIntoView(row: number | undefined, margin: number, place = 0.35): void {
    if (row === undefined || !scroller) return;
    // Asking the element would force a layout at every step.
    const top = scrollTop / ROW_HEIGHT;
    if (row >= top + margin && row <= top + pageRows - 1 - margin) return;
    const end = Math.max(0, table.count - pageRows) * ROW_HEIGHT;
    const wanted = (row - Math.round((pageRows - 1) * place)) * ROW_HEIGHT;
    const next = Math.max(0, Math.min(end, wanted));
    if (next === scrollTop) return;
    [scrollTop, spare] = [next, 0];
    // Scrolling forces a layout, so it waits until every panel and figure has been updated.
    void tick().then(() => scroller?.scrollTo({ top: scrollTop }));
  }

  function onscroll({ currentTarget }: { currentTarget: HTMLElement }): void {
    if (Math.abs(currentTarget.scrollTop - scrollTop) >= 1) spare = SPARE_ROWS;
    scrollTop = currentTarget.scrollTop;
  }

  // A table that was empty gets a new element, which starts at the top.
  $effect(() => {
    if (!scroller) scrollTop = 0;
  });

  // These come before the rows are drawn, or they would be drawn twice.
  $effect.pre(() => {
    void [follow, view.trace];
    if (measured && scroller) untrack(() => bringIntoView(follow, 1));
  });

  $effect.pre(() => {
    void pageRows;
    // A change of height must not hide the row, unless the student has scrolled away from it.
    untrack(() => {
      const key = view.revealed?.key;
      const revealed = key ? table.rowOfKey?.(key) : undefined;
      if (measured && spare === 0) bringIntoView(revealed ?? follow, 0);
    });
  });

  $effect.pre(() => {
    const key = view.revealed?.key;
    if (key && measured) untrack(() => bringIntoView(table.rowOfKey?.(key), 2));
  });

  /** `withCondition` asks for the condition of a line's breakpoint. */
  function choose(row: number, column: number, withCondition: boolean): void {
    active = { row, column };
    const { cells, subject } = table.row(row);
    const cell = cells[column] ?? {};
    const inspected = cell.subject ?? (onchoose && column === 0 ? undefined : subject);
    onchoose?.(row);
    if (cell.breakpoint && withCondition) view.editCondition(cell.breakpoint);
    else if (cell.breakpoint) view.toggleBreakpoint(cell.breakpoint);
    else if (cell.runTo) void view.run({ kind: 'line', ...cell.runTo });
    else if (inspected) view.inspect(inspected, cellAt(row, column));
  }

  function onkeydown(event: KeyboardEvent): void {
    const start = follow ?? Math.ceil(scrollTop / ROW_HEIGHT);
    const { row, column } = activeId ? active : { row: start, column: active.column };
    const moves: Record<string, [number, number]> = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1],
      PageUp: [row - pageRows, column],
      PageDown: [row + pageRows, column],
      Home: [0, column],
      End: [table.count, column],
    };
    if (event.key in moves) {
      const [toRow, toColumn] = moves[event.key];
      const next = Math.max(0, Math.min(table.count - 1, toRow));
      const { key, cells } = table.row(next);
      active = { row: next, column: Math.max(0, Math.min(cells.length - 1, toColumn)) };
      bringIntoView(next, 0, next < row ? 0 : 1);
      view.highlight = key;
    } else if (event.key === 'Enter' || event.key === ' ') choose(row, column, event.shiftKey);
    else return;
    event.preventDefault();
  }

  function onclick(event: MouseEvent): void {
    const place = (event.target as Element).closest<HTMLElement>('[data-column]');
    const isMenu = event.type === 'contextmenu';
    const isGutter = place?.matches('.gutter');
    if (!place || (!isGutter && (isMenu || getSelection()?.isCollapsed === false))) return;
    event.preventDefault();
    const [row, column] = [place.parentElement?.dataset.row, place.dataset.column].map(Number);
    choose(row, column, isMenu || event.shiftKey);
  }

  function onpointerover({ target }: PointerEvent): void {
    view.highlight = (target as Element).closest<HTMLElement>('[data-key]')?.dataset.key;
  }
</script>

{#if table.caption}<p class="caption" class:alone={table.count === 0}>{table.caption}</p>{/if}
{#if table.count > 0}
  <div
    bind:this={scroller}
    bind:clientHeight={height}
    class="grid mono"
    role="grid"
    tabindex="0"
    aria-label={table.label}
    aria-rowcount={table.count + 1}
    aria-activedescendant={activeId}
    style:--columns={template}
    style:--row-height="{ROW_HEIGHT}px"
    {onscroll}
    onpointerleave={() => (view.highlight = undefined)}
    onblur={() => (view.highlight = undefined)}
    {onpointerover}
    {onkeydown}
    {onclick}
    oncontextmenu={onclick}
  >
    <div class="head" class:visually-hidden={plain} role="row" aria-rowindex="1">
      {#each table.columns as { title }, column (column)}
        <span role="columnheader">{title}</span>
      {/each}
    </div>
    <div
      class="body"
      role="rowgroup"
      style:height="{table.count * ROW_HEIGHT + tail}px"
      style:padding-top="{first * ROW_HEIGHT}px"
      {@attach draw}
    ></div>
  </div>
{/if}

<style>
  .caption {
    flex: none;
    margin: 0;
    padding: 0 0.75rem 0.15rem;
    color: var(--muted);
    font-size: 0.75rem;
  }

  .caption:not(.alone) {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .caption.alone {
    margin: auto;
    padding: 1rem;
    font-size: 0.8125rem;
    text-align: center;
  }

  .grid {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: auto;
    overflow-anchor: none;
    contain: strict;
    font-size: var(--panel-type);
    line-height: var(--row-height);
    outline-offset: -2px;
    tab-size: 8;
  }

  .body,
  .head {
    width: max-content;
    min-width: 100%;
  }

  .head.visually-hidden {
    position: absolute;
    min-width: 0;
    width: 1px;
    padding: 0;
  }

  .head,
  .body > :global(.row) {
    display: grid;
    grid-template-columns: var(--columns);
    height: var(--row-height);
    padding: 0 0.5rem 0 0.75rem;
    white-space: pre;
  }

  .head {
    position: sticky;
    top: 0;
    z-index: 1;
    background: var(--surface);
    box-shadow: 0 1px var(--line);
    color: var(--muted);
  }

  .head span {
    font-family: var(--font-sans);
    font-size: 0.6875rem;
  }

  .grid:focus-visible :global(.active) {
    border-radius: 3px;
    outline: 2px solid var(--focus);
    outline-offset: -1px;
  }

  .body :global {
    .row[aria-current] {
      background: var(--current);
      box-shadow: inset 3px 0 var(--warn);
    }

    .lit {
      background: var(--lit);
    }

    .row.lit {
      box-shadow: inset 3px 0 var(--focus);
    }

    .choosable,
    .gutter,
    .run-to {
      cursor: pointer;
    }

    .gutter,
    .run-to {
      position: relative;
    }

    .gutter {
      color: var(--muted);
      text-align: right;
      user-select: none;
    }

    .gutter:is(:hover, .breakpoint, .conditional)::before {
      position: absolute;
      top: 5px;
      left: -5px;
      width: 8px;
      height: 8px;
      border: 1.5px solid var(--fail);
      border-radius: 50%;
      content: '';
    }

    .gutter:is(.breakpoint, .conditional)::before {
      background: var(--fail);
    }

    .gutter.conditional::before {
      border-radius: 1px;
      rotate: 45deg;
    }

    .gutter.finding {
      border-radius: 4px;
      background: var(--fail-soft);
      color: var(--fail);
      font-weight: 600;
      text-decoration: underline wavy;
    }

    .run-to {
      overflow: hidden;
      color: transparent;
      font-size: 0;
    }

    :is(.row:hover .run-to, .run-to.active)::before {
      position: absolute;
      inset: 5px 0 0 5px;
      width: 7px;
      height: 8px;
      background: var(--link);
      clip-path: polygon(0 0, 100% 50%, 0 100%);
      content: '';
    }
  }
</style>
