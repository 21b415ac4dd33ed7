/**
 * Draws the rows of a Grid. It scrolls faster than an each block of Svelte, which either makes new
 * rows after a jump or rewrites every row for a small move. docs/figures.md has the measured gain.
 */
import { isLit } from '../debugger/highlight';
import { writeAttributes, writeText } from '../shell/write-changes';
import type { GridCell, GridRow } from './table';

export interface RowsInView {
  /** The index in its table of the first row. */
  first: number;
  rows: readonly GridRow[];
  highlight: string | undefined;
  /** The cell that the keyboard is on, and the id to give its element. */
  active: { row: number; column: number; id: string | undefined };
}

const MARK_NAMES = {
  breakpoint: 'breakpoint',
  conditional: 'conditional breakpoint',
  finding: 'finding',
};

/** For each cell that holds spans, a string that changes whenever they must be made again. */
const marked = new WeakMap<Element, string>();

function span(className: string, text: string): HTMLElement {
  return Object.assign(document.createElement('span'), { className, textContent: text });
}

function writeContents(element: Element, { text, tokens, mark }: GridCell): void {
  if (!tokens && !mark) {
    if (marked.delete(element)) element.replaceChildren();
    return writeText(element, text);
  }
  const contents = `${mark} ${tokens?.map(({ kind }) => kind)} ${text}`;
  if (marked.get(element) === contents) return;
  marked.set(element, contents);
  element.replaceChildren(
    ...(tokens?.map(({ text, kind }) => (kind ? span(`tok-${kind}`, text) : text)) ?? [text]),
    ...(mark ? [span('visually-hidden', `, ${MARK_NAMES[mark]}`)] : []),
  );
}

/** Adds and removes children at the end until there are `count`. */
function keepChildren(parent: Element, count: number, tag: string): HTMLCollection {
  while (parent.childElementCount > count) parent.lastElementChild?.remove();
  while (parent.childElementCount < count) parent.append(document.createElement(tag));
  return parent.children;
}

function drawRow(element: Element, row: GridRow, index: number, view: RowsInView): void {
  const { highlight, active } = view;
  writeAttributes(element, {
    class: isLit(row.key, highlight) ? 'row lit' : 'row',
    role: 'row',
    'aria-rowindex': index + 2,
    'aria-current': row.current ? 'true' : undefined,
    'data-row': index,
    'data-key': row.key,
  });
  const cells = keepChildren(element, row.cells.length, 'span');
  row.cells.forEach((cell, column) => {
    const isActive = active.row === index && active.column === column;
    const classes = [
      cell.mark,
      cell.breakpoint && 'gutter',
      cell.runTo && 'run-to',
      (cell.subject ?? row.subject) && 'choosable',
      isActive && 'active',
      isLit(cell.key, highlight) && 'lit',
    ];
    writeAttributes(cells[column], {
      id: isActive ? active.id : undefined,
      class: classes.filter(Boolean).join(' '),
      style: cell.tone && `color: var(--${cell.tone})`,
      role: 'gridcell',
      title: cell.title,
      'data-column': column,
      'data-key': cell.key,
    });
    writeContents(cells[column], cell);
  });
}

/** Rows that stay in view keep their elements. After a jump, the same elements show other rows. */
export function drawRows(body: HTMLElement, view: RowsInView): void {
  const moved = view.first - Number(body.firstElementChild?.getAttribute('data-row'));
  if (Math.abs(moved) < body.childElementCount) {
    for (let row = 0; row < moved; row++) body.firstElementChild?.remove();
    for (let row = 0; row > moved; row--) body.prepend(document.createElement('div'));
  }
  const elements = keepChildren(body, view.rows.length, 'div');
  view.rows.forEach((row, at) => drawRow(elements[at], row, view.first + at, view));
}
