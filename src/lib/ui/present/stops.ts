/** The places that a presentation can jump to, in the order of the lesson's text. */
import { linesOfFile } from '../../debugger/debug-info';
import type { DebuggerView } from '../debugger/debugger-view.svelte';
import { lineRange } from '../lesson/line-range';
import { prosePlaces, type ProsePlace } from './places';

export interface Stop {
  view: DebuggerView;
  /** The heading that the link is under, or the title of the machine for its start. */
  section: string;
  title: string;
  /** The source line there, if the place has one. */
  code?: string;
  go: () => Promise<unknown>;
}

const isBefore = (first: Element, second: Element): boolean =>
  (first.compareDocumentPosition(second) & Node.DOCUMENT_POSITION_FOLLOWING) !== 0;

function codeAt({ session }: DebuggerView, label: string | undefined): string | undefined {
  const range = label === undefined ? undefined : lineRange(session.program, label);
  const line = range && linesOfFile(session.debugInfo, range.file)[range.line - 1];
  return line?.replace(/\s+;.*/, '').trim();
}

function stopAt({ view, goal, visit, after, element }: ProsePlace): Stop {
  const headings = [...(element.closest('article')?.querySelectorAll('h1, h2, h3') ?? [])];
  const label = goal.kind === 'label' ? goal.label : undefined;
  return {
    view,
    section: headings.findLast((heading) => isBefore(heading, element))?.textContent ?? '',
    title: element.textContent.trim(),
    code: codeAt(view, label),
    async go() {
      if ((await view.goTo(goal, visit)) && after) view.step(false);
    },
  };
}

/** The start keeps the lecturer's edits and keys, which a reset would drop. */
function startOf(view: DebuggerView, section: string): Stop {
  const { start } = view.options;
  const label =
    start !== undefined && view.session.addressOf(start) !== undefined ? start : undefined;
  return {
    view,
    section,
    title: 'The start',
    code: codeAt(view, label),
    go: async () => (label === undefined ? view.seek(0) : view.goTo({ kind: 'label', label })),
  };
}

/** The start of each machine, and then the places of its prose. A place that is named twice is listed once. */
export function stopsOf(machines: readonly { view: DebuggerView; title: string }[]): Stop[] {
  const places = [...prosePlaces].sort((a, b) => (isBefore(a.element, b.element) ? -1 : 1));
  const keyOf = ({ goal, visit, after }: ProsePlace): string =>
    JSON.stringify([goal, visit, after]);
  return machines.flatMap(({ view, title }) => {
    const own = places.filter(
      // The reader may have edited a label away.
      ({ view: its, goal }) =>
        its === view && (goal.kind !== 'label' || view.session.debugInfo.findSymbol(goal.label)),
    );
    const distinct = own.filter(
      (place, index) => own.findIndex((other) => keyOf(other) === keyOf(place)) === index,
    );
    return [startOf(view, title), ...distinct.map(stopAt)];
  });
}
