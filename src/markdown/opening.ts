import { FIGURE_IDS } from '../lib/ui/figures/figure-ids';
import type { Scene } from '../lib/ui/figures/scene';
import { scenesOf } from '../lib/ui/figures/scenes';
import type { LessonMachine, Opening } from '../lib/ui/lesson/lesson-module';
import { ContentError, oneOf } from './content-error';
import { readPoint, sessionAt } from './machines';
import type { Tag } from './scan';

/** The fetch is one of a step's translations, and has a name of its own here. */
const NAMES = [...FIGURE_IDS, 'fetch'] as const;

function nameOf({ figure, model }: Scene): (typeof NAMES)[number] {
  return model.layout === 'translation' && model.access.purpose === 'fetch' ? 'fetch' : figure;
}

/** Finds the step and the scene that a machine's `opening`, such as `gate at ask`, names. */
export function readOpening(tag: Tag, machine: LessonMachine): Opening | undefined {
  const { opening: text, caption } = tag.properties;
  if (text === undefined) {
    if (caption === undefined) return undefined;
    throw new ContentError(tag, 'A "caption" needs an "opening" to stand under.');
  }
  const [, figure, relation, label] = /^(\S+) (at|before) (\S+)$/.exec(text) ?? [];
  if (!figure) {
    const advice = 'Write "FIGURE at LABEL" or "FIGURE before LABEL".';
    throw new ContentError(tag, `"${text}" is no opening. ${advice}`);
  }
  const name = oneOf(figure, NAMES, 'figure', tag);
  const session = sessionAt(machine, readPoint(label, tag), tag);
  if (relation === 'before') session.back();

  const { figures, untaught } = machine.options;
  const scenes = scenesOf(session.preview(), session, figures, undefined, untaught);
  const named = scenes.filter((scene) => nameOf(scene) === name);
  const scene = named.find(({ rank }) => rank === 'main') ?? named.at(-1);
  if (scene) return { step: session.position, scene: scenes.indexOf(scene), caption };
  const present = [...new Set(scenes.map(nameOf))].join(', ');
  throw new ContentError(tag, `That step has no figure "${name}". It has: ${present}.`);
}
