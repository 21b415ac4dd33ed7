import type { CheckEvent } from '../../cpu/trace';
import type { FigureId } from './figure-ids';
import type { BitmapModel } from './scenes/bitmap';
import type { LadderModel } from './scenes/fault-ladder';
import type { GateModel } from './scenes/gate';
import type { IrqModel } from './scenes/irq';
import type { PrivilegeModel } from './scenes/privilege';
import type { StacksModel } from './scenes/stacks';
import type { ModesModel, StateModel, TlbModel } from './scenes/state';
import type { TaskModel } from './scenes/task-switch';
import type { ParagraphModel, TranslationModel } from './scenes/translation';

export interface Hop {
  readonly narration: string;
  /** The checks that the processor makes during this hop. */
  readonly checks: readonly CheckEvent[];
}

/** The facts that a scene draws. Its `layout` names the module that draws them. */
export type Model =
  | TranslationModel
  | ParagraphModel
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

/** One thing that an instruction does, told in hops. It holds no geometry. */
export interface Scene<M extends Model = Model> {
  readonly figure: FigureId;
  readonly title: string;
  /** "Next hop" passes through the `main` scenes. A `side` scene has a tab, a `detail` is in a menu. */
  readonly rank: 'main' | 'side' | 'detail';
  /** It follows from a fault, so its title would give a prediction away. */
  readonly aftermath?: boolean;
  readonly hops: readonly Hop[];
  readonly model: M;
}

/** The hop of a stage that the processor never reaches: it stays an outline. */
export const NEVER = Number.MAX_SAFE_INTEGER;

/** Collects the hops of a scene. */
export class Story {
  readonly hops: Hop[] = [];

  /** Returns the number of the new hop. */
  tell(narration: string, checks: readonly CheckEvent[] = []): number {
    return this.hops.push({ narration, checks }) - 1;
  }
}
