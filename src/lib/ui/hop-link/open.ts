import { tick } from 'svelte';
import { Session } from '../../debugger/session';
import { InputError } from '../../exercise/exchange/input-error';
import type { DebuggerView } from '../debugger/debugger-view.svelte';
import { FIGURE_IDS } from '../figures/figure-ids';
import { loadLayout } from '../figures/registry';
import type { LessonMachines } from '../lesson/lesson-machines.svelte';
import { showMessage } from '../shell/message';
import { readHopLink, type HopAddress, type HopLink } from './format';
import { findHop } from './hops';
import { runSearch } from './run-search';
import { findStep } from './steps';

const CHANGED = 'The lesson has changed since this link was made.';

/** Stops the search for a link when another is opened. */
let opening: AbortController | undefined;

/** Brings a hop forward. Returns a sentence if it is not quite the one that the link was made for. */
function showHop(view: DebuggerView, wanted: HopAddress): string | undefined {
  const figure = FIGURE_IDS.find((id) => id === wanted.figure);
  view.pickedBits = wanted.value;
  if (wanted.pinned || !findHop(view.scenes, wanted)) view.pinned = figure;
  const found = findHop(view.scenes, wanted);
  if (!found) {
    view.pinned = undefined;
    return `This step has no figure “${wanted.figure}”, so another one is shown.`;
  }
  view.show(found.sceneIndex, found.hop);
  return found.isSame ? undefined : 'The figure now has other hops, so the nearest one is shown.';
}

/** The hops of an instruction's picture come with its layout. If that fails, the stage says so. */
async function fetchHops({ scenes }: DebuggerView): Promise<void> {
  const layout = scenes.find(({ figure }) => figure === 'instruction')?.model.layout;
  if (layout && layout !== 'bit-fields') await loadLayout(layout).catch(() => undefined);
}

/** Returns what the reader should be told. Nothing is changed unless the step has been found. */
async function open(lesson: LessonMachines, link: HopLink, signal: AbortSignal): Promise<string[]> {
  const { machines } = lesson;
  // If the machine has been renamed, its step may still be found in one of the others.
  const named = machines.filter(({ id }) => id === link.machine);
  for (const { id, program, options } of named.length > 0 ? named : machines) {
    const found = await runSearch(findStep(new Session(program, options), link.at), signal);
    if (!found || (named.length === 0 && found.match !== 'same')) continue;

    const view = lesson.view(id);
    const hasOwnProgram = Object.keys(view.edits.saved.value.files).length > 0;
    lesson.select(id);
    view.pinned = undefined;
    await view.edits.showOriginal();
    view.seek(0);
    // The last step is taken as "Next hop" takes it, so that the panels do not give away the outcome.
    if (!(await view.replay({ step: Math.max(0, found.step - 1), inputs: [] }))) return [];
    if (found.step > 0) view.step(false);
    await Promise.all([tick(), link.shows?.figure === 'instruction' && fetchHops(view)]);
    view.reveal('machine');
    const notes = {
      same: [],
      moved: [CHANGED, 'The same instruction is shown at its new place.'],
      label: [
        CHANGED,
        `Its instruction is gone, so the label “${link.at.anchor?.label}” before it is shown.`,
      ],
    }[found.match];
    return [
      ...notes,
      link.shows && found.match !== 'label' && showHop(view, link.shows),
      hasOwnProgram &&
        'This link shows the lesson’s own program. Yours is kept, and “Load my edits” brings it back.',
    ].filter((sentence) => typeof sentence === 'string');
  }
  throw new InputError(
    named.length > 0
      ? `${CHANGED} Its step is no longer in the program.`
      : `This link is to the machine “${link.machine}”, which this lesson does not have.`,
  );
}

/** Shows the hop that a link's fragment names, or says why it cannot. Saved work is not written to. */
export async function openHopLink(lesson: LessonMachines, fragment: string): Promise<void> {
  opening?.abort();
  opening = new AbortController();
  try {
    const sentences = await open(lesson, readHopLink(fragment), opening.signal);
    showMessage(sentences.join(' '));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    showMessage(error.message, 'fail');
  }
}
