/**
 * The scene that shows what the instruction itself does. Only its title comes with the page. Its
 * sentences are fetched with its layout, and are made when they are first read.
 */
import { SvelteMap } from 'svelte/reactivity';
import { mnemonicOf } from '../../../assembler/disassembler';
import type { Bits } from '../../../assembler/program';
import type { CheckEvent, InstructionEvent, TraceEvent } from '../../../cpu/trace';
import type { Instruction } from '../../../x86/decoder';
import type { Topic } from '../../lesson/topics';
import type { Hop, Scene } from '../scene';
import { upper } from './phrases';

/** Each family has a picture of its own. `operands` is the general one, for all other instructions. */
export type InstructionFamily = 'operands' | 'decision' | 'stack' | 'port' | 'string' | 'x87';

export interface InstructionStep {
  readonly executed: InstructionEvent;
  /** The events of the instruction, up to its exception if it has one. */
  readonly events: readonly TraceEvent[];
  /** Its checks that no other scene lists, and the one that raised its exception. */
  readonly checks: readonly CheckEvent[];
  readonly bits: Bits;
  readonly untaught: readonly Topic[];
}

export type InstructionModel = {
  [Family in InstructionFamily]: InstructionStep & { readonly layout: Family };
}[InstructionFamily];

export type Explainer = (step: InstructionStep) => { readonly hops: readonly Hop[] };

/** The families that have been fetched. The map is reactive, so a page shows the hops when they come. */
export const explainers = new SvelteMap<InstructionFamily, Explainer>();

/** No instruction has more hops. Until its family has come it has this many, so no chosen hop is lost. */
export const MOST_HOPS = 4;

export function familyOf({ form, operands }: Instruction): InstructionFamily {
  const { operation, group } = form;
  if (group === 'x87' || operation === 'emms') return 'x87';
  if (operands.some(({ kind }) => kind.endsWith('-string'))) return 'string';
  if (operation === 'in' || operation === 'out') return 'port';
  if (form.condition !== undefined || /^(loop|jcxz)/.test(operation)) return 'decision';
  const isFar = form.operands[0]?.width === 'p';
  const usesStack = /^((push|pop)[af]?|call|ret|enter|leave)$/.test(operation);
  return usesStack && !isFar ? 'stack' : 'operands';
}

export const nameOf = ({ executed, bits }: InstructionStep): string =>
  upper(mnemonicOf(executed.instruction, bits));

/** Do not copy the scene with a spread, which would keep the hops that stand in for the real ones. */
export function instructionScene(
  step: InstructionStep,
  rank: Scene['rank'],
): Scene<InstructionModel> {
  const layout = familyOf(step.executed.instruction);
  const title = nameOf(step);
  let hops: readonly Hop[] | undefined;
  const waiting = Array.from({ length: MOST_HOPS }, (_, hop) => ({
    narration: `The next instruction is ${title}.`,
    checks: hop === MOST_HOPS - 1 ? step.checks : [],
  }));
  return {
    figure: 'instruction',
    title,
    rank,
    model: { ...step, layout },
    get hops() {
      hops ??= explainers.get(layout)?.(step).hops;
      return hops ?? waiting;
    },
  };
}
