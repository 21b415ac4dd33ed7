/** What a check waits for while the program runs, and the messages for when it does not happen. */
import { exceptionText, FIRST_FREE_VECTOR } from '../../x86/exceptions';
import { hex } from '../../x86/hex';

/** The end of an instruction that the check has put into the program. */
export type InjectionMilestone =
  | { kind: 'interrupt-return'; vector: number }
  | { kind: 'call-return'; procedure: string }
  | { kind: 'instruction-done'; instruction: string };

export type Milestone =
  | InjectionMilestone
  | { kind: 'end' | 'iret' | 'next-instruction' }
  | { kind: 'exception' | 'interrupt' | 'handler'; vector: number }
  | { kind: 'steps'; count: number }
  | { kind: 'label'; label: string }
  | { kind: 'condition'; condition: string };

/** Says that the program did not reach a milestone. `stop` comes from `describeStop`. */
export function describeMissed(milestone: Milestone, stop: string): string {
  switch (milestone.kind) {
    case 'end':
      return `The program should come to an end, but ${stop}`;
    case 'iret':
      return `The program should return from the handler, but ${stop}`;
    case 'next-instruction':
      return `The program should come back to the next instruction, but ${stop}`;
    case 'exception':
      return `The program should raise ${exceptionText(milestone.vector)}, but ${stop}`;
    case 'interrupt': {
      const { vector } = milestone;
      const number = vector < FIRST_FREE_VECTOR ? vector : `${vector} (${hex(vector)}h)`;
      return `The program should execute INT ${number}, but ${stop}`;
    }
    case 'handler':
      return `The program should enter the handler of vector ${milestone.vector}, but ${stop}`;
    case 'steps':
      return `The program should take ${milestone.count} steps, but ${stop}`;
    case 'label':
      return `The program should reach ${milestone.label}, but ${stop}`;
    case 'condition':
      return `The program should reach a point where ${milestone.condition}, but ${stop}`;
    case 'interrupt-return':
      return `The program should return from INT ${milestone.vector}, but ${stop}`;
    case 'call-return':
      return `The program should return from ${milestone.procedure}, but ${stop}`;
    case 'instruction-done':
      return `The program should get past "${milestone.instruction}", but ${stop}`;
  }
}

/** Says that the program had ended before the check could run its own instruction. */
export function describeEndedEarly(milestone: InjectionMilestone, stop: string): string {
  switch (milestone.kind) {
    case 'interrupt-return':
      return `The program should still be running, to return from INT ${milestone.vector}, but ${stop}`;
    case 'call-return':
      return `The program should still be running, to return from ${milestone.procedure}, but ${stop}`;
    case 'instruction-done':
      return `The program should still be running, to get past "${milestone.instruction}", but ${stop}`;
  }
}
