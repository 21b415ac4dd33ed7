/** The order of hops that every instruction follows. */
import type { CheckEvent, RegisterValues } from '../../../../cpu/trace';
import { HopList, type Hop, type Sentences } from '../../scene';
import { nameOf, type InstructionStep } from '../instruction';
import { faultAmong, faultSentence } from '../phrases';

/** The check that kept the instruction from completing. A trap after it is not one. */
export const faultOf = ({ executed, checks }: InstructionStep): CheckEvent | undefined =>
  executed.after ? undefined : faultAmong(checks);

/**
 * The first hop says only what the instruction is for. Then comes its fault, or else a hop for each
 * part of its `outcome`, and one for a trap that follows it.
 */
export function tell(
  step: InstructionStep,
  opening: Sentences,
  outcome: (after: RegisterValues) => Sentences[],
): Hop[] {
  const { checks, executed } = step;
  const raised = faultAmong(checks);
  const list = new HopList();
  list.add(opening);
  if (!executed.after) {
    list.add([raised && faultSentence(raised), `${nameOf(step)} does not complete.`], checks);
    return list.hops;
  }
  const others = checks.filter((check) => check !== raised);
  outcome(executed.after).forEach((part, index) => list.add(part, index === 0 ? others : []));
  if (raised) list.add(faultSentence(raised), [raised]);
  return list.hops;
}
