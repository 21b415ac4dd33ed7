import type { Session } from '../../debugger/session';
import type { Sketch } from './drawing/sketch';
import type { SceneModel, Scene } from './scene';
import {
  explainers,
  type Explainer,
  type InstructionFamily,
  type InstructionModel,
} from './scenes/instruction';

/** The scenes that are drawn in SVG. Bit fields are a form, and have a component of their own. */
export type DrawnLayout = Exclude<SceneModel['layout'], 'bit-fields'>;

/** Lays a scene out. It may read the machine, which is in the state just before the step. */
export type FigureLayout<M extends SceneModel = SceneModel> = (
  sketch: Sketch,
  scene: Scene<M>,
  session: Session,
) => void;

type Loaders = {
  [Name in DrawnLayout]: () => Promise<FigureLayout<Extract<SceneModel, { layout: Name }>>>;
};

/** A family of instructions comes with its sentences, which its scenes then take up. */
function adopt(
  family: InstructionFamily,
  { explain, draw }: { explain: Explainer; draw: FigureLayout<InstructionModel> },
): FigureLayout<InstructionModel> {
  explainers.set(family, explain);
  return draw;
}

const LOADERS: Loaders = {
  translation: async () => (await import('./layouts/translation')).drawTranslation,
  paragraph: async () => (await import('./layouts/translation')).drawParagraphLoad,
  operands: async () => adopt('operands', await import('./layouts/instruction/operands')),
  decision: async () => adopt('decision', await import('./layouts/instruction/decision')),
  stack: async () => adopt('stack', await import('./layouts/instruction/stack')),
  port: async () => adopt('port', await import('./layouts/instruction/port')),
  string: async () => adopt('string', await import('./layouts/instruction/string')),
  x87: async () => adopt('x87', await import('./layouts/instruction/x87')),
  privilege: async () => (await import('./layouts/privilege')).drawPrivilege,
  gate: async () => (await import('./layouts/gate')).drawGate,
  stacks: async () => (await import('./layouts/stacks')).drawStacks,
  'task-switch': async () => (await import('./layouts/task-switch')).drawTaskSwitch,
  bitmap: async () => (await import('./layouts/bitmap')).drawBitmap,
  irq: async () => (await import('./layouts/irq')).drawIrq,
  'fault-ladder': async () => (await import('./layouts/fault-ladder')).drawLadder,
  tlb: async () => (await import('./layouts/tlb')).drawTlb,
  modes: async () => (await import('./layouts/modes')).drawModes,
  'system-map': async () => (await import('./layouts/system-map')).drawSystemMap,
  'address-spaces': async () => (await import('./layouts/address-spaces')).drawAddressSpaces,
};

/** Fetches a layout the first time that a page shows it. Call the layout only with its own scenes. */
export function loadLayout(name: DrawnLayout): Promise<FigureLayout> {
  return LOADERS[name]() as Promise<FigureLayout>;
}
