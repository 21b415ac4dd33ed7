/** Saves a figure as a file. It has the same size whatever the window, so a phone saves the wide form. */
import type { DebuggerView } from '../debugger/debugger-view.svelte';
import { subjectsOf } from '../figures/bits/step-subjects';
import { subjectFormat } from '../figures/bits/subject-format';
import { STANDARD_ROOM } from '../figures/drawing/room';
import { Sketch } from '../figures/drawing/sketch';
import { FIGURE_NAMES } from '../figures/figure-ids';
import { loadLayout } from '../figures/registry';
import { episodesOf } from '../figures/scenes/episodes';
import { withSize } from '../figures/what-if';
import { readSubject } from '../panels/subject';
import { bitFieldPicture } from './save-bit-fields';
import { savePicture, type NamedPicture, type PictureType } from './save-picture';

function pickedBitsPicture(view: DebuggerView): NamedPicture {
  const subjects = subjectsOf(episodesOf(view.trace.events)[0], view.cpu);
  const subject = subjects.find(({ id }) => id === view.pickedBits) ?? subjects[0];
  const whole = readSubject(view.cpu, withSize(subject));
  if (whole === undefined) throw new Error('This address is not mapped.');
  const format = subjectFormat(subject.format, whole);
  return bitFieldPicture(subject.title, format, BigInt.asUintN(format.bits, whole));
}

async function shownPicture(view: DebuggerView): Promise<NamedPicture> {
  view.pause();
  const scene = view.scenes.at(view.sceneIndex);
  if (!scene) throw new Error('This step has no figure.');
  if (scene.model.layout === 'bit-fields') return pickedBitsPicture(view);
  const { revision, hop: shownHop } = view;
  const layout = await loadLayout(scene.model.layout);
  // A layout reads the machine, which must still be at the scene's step.
  if (view.revision !== revision) return shownPicture(view);
  const sketch = new Sketch(STANDARD_ROOM.width, view.viewport, view.options.untaught);
  layout(sketch, scene, view.session);
  const drawing = sketch.finish();
  const hop = Math.min(shownHop, scene.hops.length - 1);
  const told = scene.hops.slice(0, hop + 1).map(({ narration }) => narration);
  // The rest of the text form describes the finished figure, and would give away a later hop.
  const rest = told.length === scene.hops.length ? drawing.transcript : [];
  const figure = FIGURE_NAMES[scene.figure];
  return {
    name: `${scene.figure}-step-${view.trace.step}-hop-${hop + 1}`,
    drawing,
    hop,
    title: figure === scene.title ? figure : `${figure}: ${scene.title}`,
    description: [...told, ...rest].join('\n'),
  };
}

/** Saves the figure that a machine shows, at the hop that it shows. */
export function saveFigure(view: DebuggerView, type: PictureType): Promise<void> {
  return savePicture(() => shownPicture(view), type);
}
