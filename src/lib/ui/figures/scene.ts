import type { CheckEvent } from '../../cpu/trace';
import type { FigureId } from './figure-ids';
import type { BitmapModel } from './scenes/bitmap';
import type { LadderModel } from './scenes/fault-ladder';
import type { GateModel } from './scenes/gate';
import type { InstructionModel } from './scenes/instruction';
import type { IrqModel } from './scenes/irq';
import type { PrivilegeModel } from './scenes/privilege';
import type { StacksModel } from './scenes/stacks';
import type { ModesModel, StateModel, TlbModel } from './scenes/state';
import type { TaskModel } from './scenes/task-switch';
import type { ParagraphModel, TranslationModel } from './scenes/translation';

/** One step of a figure's animation, with the words that go with it. */
export interface Hop {
  readonly narration: string;
  /** The checks that the processor makes during this hop. */
  readonly checks: readonly CheckEvent[];
}

/** The facts that a scene draws. Its `layout` names the module that draws them. */
export type SceneModel =
  | TranslationModel
  | ParagraphModel
  | InstructionModel
  | PrivilegeModel
  | GateModel
  | StacksModel
  | TaskModel
  | BitmapModel
  | IrqModel
  | LadderModel
  | TlbModel
  | ModesModel
  | StateModel;

/** One thing that an instruction does, such as a translation, as a list of hops. It holds no geometry. */
export interface Scene<M extends SceneModel = SceneModel> {
  readonly figure: FigureId;
  readonly title: string;
  /** "Next hop" passes through the `main` scenes. A `side` scene has a tab, a `detail` is in a menu. */
  readonly rank: 'main' | 'side' | 'detail';
  /** The scene follows from a fault, so its title would reveal the answer to a prediction. */
  readonly aftermath?: boolean;
  readonly hops: readonly Hop[];
  readonly model: M;
}

/** The hop number of a stage that the processor never reaches. Such a stage is drawn as an outline. */
export const UNREACHED = Number.MAX_SAFE_INTEGER;

/** One whole sentence, or several in their order. A `false` or `undefined` one is left out. */
export type Sentences = string | readonly (string | false | undefined)[];

/** Collects the hops of a scene. */
export class HopList {
  readonly hops: Hop[] = [];

  /** Adds a hop, and returns its number. */
  add(sentences: Sentences, checks: readonly CheckEvent[] = []): number {
    const narration =
      typeof sentences === 'string' ? sentences : sentences.filter(Boolean).join(' ');
    return this.hops.push({ narration, checks }) - 1;
  }
}
