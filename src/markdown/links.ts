import { plural } from '../lib/base/plural';
import type { Goal } from '../lib/debugger/goals';
import { Session } from '../lib/debugger/session';
import { suggestion } from '../lib/exercise/expression/error';
import type { GlossaryTerm } from '../lib/ui/course/outline';
import { FIGURE_IDS } from '../lib/ui/figures/figure-ids';
import type { LessonMachine } from '../lib/ui/lesson/lesson-module';
import { lineRange, type LineRange } from '../lib/ui/lesson/line-range';
import { PANEL_IDS } from '../lib/ui/panels/panel-ids';
import { ContentError, oneOf, type ContentLine } from './content-error';
import { termId } from './course';
import { MOST_STEPS, readPoint, requireSymbol, sessionAt } from './machines';

export interface MarkdownLink extends ContentLine {
  scheme: string;
  target: string;
  text: string;
  /** The machine that the text at this place is about. Throws if the page has none. */
  machine: () => LessonMachine;
  glossary: GlossaryTerm[];
}

/** The component that stands for a link. */
export interface LinkUse {
  component: 'Ref' | 'LineRef' | 'RunLink' | 'Term';
  props: object;
  /** The label whose line number a lone `#` in the link's text stands for. */
  numbered?: string;
  /** What to show when the link has no text. */
  defaultText?: string;
}

const STAGES = `selector descriptor offset linear pdpte pde pte physical tlb gate stack tss
  cpl rpl dpl`.split(/\s+/);
const REGISTERS = `eax ebx ecx edx esi edi ebp esp eip eflags cs ss ds es fs gs ldtr tr gdtr idtr
  cr0 cr2 cr3 cr4 dr0 dr1 dr2 dr3 dr6 dr7`.split(/\s+/);

export function requireLines(
  machine: LessonMachine,
  target: string,
  where: ContentLine,
): LineRange {
  for (const label of target.split('..')) requireSymbol(machine.program, label, where);
  const range = lineRange(machine.program, target);
  if (range) return range;
  throw new ContentError(where, `In "${target}", the second label must follow the first.`);
}

const keyed = (key: string): LinkUse => ({ component: 'Ref', props: { key } });

function numberIn(text: string): number | undefined {
  return /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : undefined;
}

/** A row is named by its index, or by a constant that holds its selector or vector. */
function row(rows: number, indexOf: (constant: number) => number) {
  return (link: MarkdownLink): LinkUse => {
    let index = numberIn(link.target);
    if (index === undefined) {
      const symbol = requireSymbol(link.machine().program, link.target, link);
      if (symbol.kind !== 'constant') {
        throw new ContentError(link, `"${link.target}" is a label. Name a constant or an index.`);
      }
      index = indexOf(symbol.value);
    }
    if (index >= rows) throw new ContentError(link, `The last row is ${rows - 1}, not ${index}.`);
    return keyed(`${link.scheme}:${index}`);
  };
}

function requireException(link: MarkdownLink, visits: number): void {
  const { program, options } = link.machine();
  const session = new Session(program, options);
  for (let visit = 0; visit < visits; visit++) {
    if (session.run(MOST_STEPS, { kind: 'exception' }) === 'goal') continue;
    const one = `The program faults once, not ${visits} times.`;
    const other = `The program faults ${visit} times, not ${visits}.`;
    throw new ContentError(link, plural(visit, { one, other }));
  }
}

function runTo(link: MarkdownLink): LinkUse {
  const machine = link.machine();
  const point = readPoint(link.target, link);
  const { label, visit } = point;
  const use = (goal: Goal, defaultText: string, numbered?: string): LinkUse => ({
    component: 'RunLink',
    props: { goal, visit, after: link.scheme === 'after' },
    defaultText,
    numbered,
  });
  if (/^fault(#|$)/.test(link.target)) {
    requireException(link, visit);
    return use({ kind: 'exception' }, 'Run to the fault');
  }
  if (label === undefined) return use({ kind: 'end' }, 'Run to the end');
  // A broken program may reach the label only once the student has repaired it.
  if (machine.broken) requireSymbol(machine.program, label, link);
  else sessionAt(machine, point, link);
  return use(
    { kind: 'label', label },
    link.scheme === 'after' ? 'Run line #' : 'Run to line #',
    label,
  );
}

function term(link: MarkdownLink): LinkUse {
  const id = termId(link.target || link.text);
  const entry = link.glossary.find((candidate) => candidate.id === id);
  if (entry) return { component: 'Term', props: { entry } };
  const near = suggestion(
    id,
    link.glossary.map((other) => other.id),
  );
  throw new ContentError(link, `No glossary.yaml defines "${id}".${near}`);
}

function memory(link: MarkdownLink): LinkUse {
  if (numberIn(link.target) !== undefined) return keyed(`memory:${Number(link.target)}`);
  const { program, options } = link.machine();
  requireSymbol(program, link.target, link);
  const address = new Session(program, options).addressOf(link.target);
  if (address !== undefined) return keyed(`memory:${address}`);
  throw new ContentError(link, `"${link.target}" is no place in memory.`);
}

const selectorIndex = (selector: number): number => selector >> 3;

const SCHEMES: Record<string, (link: MarkdownLink) => LinkUse> = {
  line(link) {
    requireLines(link.machine(), link.target, link);
    return {
      component: 'LineRef',
      props: { target: link.target },
      numbered: link.target,
      defaultText: link.target.includes('..') ? 'lines #' : 'line #',
    };
  },
  run: runTo,
  after: runTo,
  reg: (link) => keyed(`reg:${oneOf(link.target.toLowerCase(), REGISTERS, 'register', link)}`),
  gdt: row(8192, selectorIndex),
  ldt: row(8192, selectorIndex),
  idt: row(256, (vector) => vector),
  pde: row(1024, (index) => index),
  pte: row(1024, (index) => index),
  memory,
  stage: (link) => keyed(oneOf(link.target, STAGES, 'stage', link)),
  panel: (link) => keyed(`panel:${oneOf(link.target, PANEL_IDS, 'panel', link)}`),
  figure: (link) => keyed(`figure:${oneOf(link.target, FIGURE_IDS, 'figure', link)}`),
  term,
};

/** Checks a link such as `line:store`, and says what stands for it on the page. */
export function readLessonLink(link: MarkdownLink): LinkUse {
  const scheme = oneOf(link.scheme, Object.keys(SCHEMES), 'link', link);
  if (scheme !== 'term') link.machine();
  return SCHEMES[scheme](link);
}
