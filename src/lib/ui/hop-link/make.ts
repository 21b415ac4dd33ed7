import { Session } from '../../debugger/session';
import { InputError } from '../../exercise/exchange/input-error';
import { decimal } from '../../x86/hex';
import type { DebuggerView } from '../debugger/debugger-view.svelte';
import { MOST_STEPS, writeHopLink } from './format';
import { describeHop } from './hops';
import { runSearch } from './run-search';
import { describeStep, findStep } from './steps';

export interface MadeLink {
  fragment: string;
  /** Sentences about what the reader has changed, which the link does not carry. */
  warnings: string[];
}

const USE_WORKBENCH = 'To share your own run, choose “Open in workbench” and then “Share”.';

/** A link to what a lesson's machine shows. Throws an `InputError` if no link can lead there. */
export async function makeHopLink(
  view: DebuggerView,
  machine: string,
  signal: AbortSignal,
): Promise<MadeLink> {
  const { session, original, options, scenes, pinned, pickedBits } = view;
  const { moment, program, lenient } = session;
  if (moment.step > MOST_STEPS)
    throw new InputError(`A link can lead to step ${decimal(MOST_STEPS)} at most.`);
  const scene = scenes.at(view.sceneIndex);
  const shows = scene && {
    ...describeHop(scenes, scene, view.hop),
    pinned: pinned !== undefined,
    value: scene.figure === 'bit-fields' ? pickedBits : undefined,
  };
  const lost = [
    program !== original && 'A link cannot carry your changes to the program.',
    moment.inputs.some(({ kind }) => kind === 'edit') &&
      'A link cannot carry your edits to registers and memory.',
    moment.inputs.some(({ kind }) => kind !== 'edit') &&
      'A link cannot carry the keys that you typed.',
    lenient && 'A link cannot carry a lenient run.',
  ].filter((sentence) => sentence !== false);

  const at = await runSearch(
    describeStep(new Session(program, { ...options, lenient }), moment),
    signal,
  );
  if (lost.length === 0) return { fragment: writeHopLink({ machine, at, shows }), warnings: [] };

  const found = await runSearch(findStep(new Session(original, options), at), signal);
  if (!found || found.match === 'label') {
    const noLink = 'The lesson’s own run does not reach this step, so it has no link.';
    throw new InputError([...lost, noLink, USE_WORKBENCH].join(' '));
  }
  const own = await runSearch(
    describeStep(new Session(original, options), { step: found.step, inputs: [] }),
    signal,
  );
  const instead = 'This link opens the same instruction in the lesson’s own run.';
  return {
    fragment: writeHopLink({ machine, at: own, shows }),
    warnings: [...lost, instead, USE_WORKBENCH],
  };
}
