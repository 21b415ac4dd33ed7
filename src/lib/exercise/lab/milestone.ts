/** What a check waits for while the program runs, and the messages for when it does not happen. */
import { counted } from '../../base/plural';
import { exceptionText, FIRST_FREE_VECTOR } from '../../x86/exceptions';
import { hex } from '../../x86/hex';
import {
  describeMissedGoal,
  describeMissedLabel,
  describeEndAfterException,
  type Stop,
} from '../describe-stop';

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

function describeMissedException(name: string, stop: Stop): string {
  return describeMissedGoal(stop, `The program should raise ${name}.`, {
    exit: `The program should raise ${name}, but it exits to DOS.`,
    halt: `The program should raise ${name}, but it halts.`,
    shutdown: `The program should raise ${name}, but the processor shuts down.`,
    'waiting-for-key': `The program should raise ${name}, but it waits for a key.`,
    running: `The program should raise ${name}, but it is still running after ${stop.steps} steps.`,
  });
}

function describeMissedInterrupt(vector: number, stop: Stop): string {
  const number = vector < FIRST_FREE_VECTOR ? vector : `${vector} (${hex(vector)}h)`;
  return describeMissedGoal(stop, `The program should execute INT ${number}.`, {
    exit: `The program should execute INT ${number}, but it exits to DOS.`,
    halt: `The program should execute INT ${number}, but it halts.`,
    shutdown: `The program should execute INT ${number}, but the processor shuts down.`,
    'waiting-for-key': `The program should execute INT ${number}, but it waits for a key.`,
    running: `The program should execute INT ${number}, but it is still running after ${stop.steps} steps.`,
  });
}

function describeUnfinishedInstruction(instruction: string, stop: Stop): string {
  if (stop.kind === 'halt' && stop.exception) {
    return describeEndAfterException(stop.exception, {
      check: (name) =>
        `The program should get past "${instruction}", but it halts after ${name} in an instruction of the check.`,
      'own-line': (name, line) =>
        `The program should get past "${instruction}", but it halts after ${name} on ${line}.`,
      elsewhere: (name) =>
        `The program should get past "${instruction}", but it halts after ${name}.`,
    });
  }
  return describeMissedGoal(stop, `The program should get past "${instruction}".`, {
    exit: `The program should get past "${instruction}", but it exits to DOS.`,
    halt: `The program should get past "${instruction}", but it halts.`,
    shutdown: `The program should get past "${instruction}", but the processor shuts down.`,
    'waiting-for-key': `The program should get past "${instruction}", but it waits for a key.`,
    running: `The program should get past "${instruction}", but it is still running after ${stop.steps} steps.`,
  });
}

/** Says that the program did not reach a milestone. */
export function describeMissed(milestone: Milestone, stop: Stop): string {
  const { instead } = stop;
  switch (milestone.kind) {
    case 'end':
      return stop.kind === 'running'
        ? [
            `The program should come to an end, but it is still running after ${stop.steps} steps.`,
            ...stop.details,
          ].join(' ')
        : `The program should come to an end. ${instead}`;
    case 'iret':
      return `The program should return from the handler. ${instead}`;
    case 'next-instruction':
      return `The program should come back to the next instruction. ${instead}`;
    case 'exception':
      return describeMissedException(exceptionText(milestone.vector), stop);
    case 'interrupt':
      return describeMissedInterrupt(milestone.vector, stop);
    case 'handler':
      return `The program should enter the handler of vector ${milestone.vector}. ${instead}`;
    case 'steps':
      return `The program should take ${counted(milestone.count, 'step', 'steps')}. ${instead}`;
    case 'label':
      return describeMissedLabel(milestone.label, stop);
    case 'condition':
      return `The program should reach a point where ${milestone.condition}. ${instead}`;
    case 'interrupt-return':
      return `The program should return from INT ${milestone.vector}. ${instead}`;
    case 'call-return':
      return `The program should return from ${milestone.procedure}. ${instead}`;
    case 'instruction-done':
      return describeUnfinishedInstruction(milestone.instruction, stop);
  }
}

/** Says that the program had ended before the check could run its own instruction. */
export function describeEndedEarly(milestone: InjectionMilestone, { instead }: Stop): string {
  switch (milestone.kind) {
    case 'interrupt-return':
      return `The program should still be running, to return from INT ${milestone.vector}. ${instead}`;
    case 'call-return':
      return `The program should still be running, to return from ${milestone.procedure}. ${instead}`;
    case 'instruction-done':
      return `The program should still be running, to get past "${milestone.instruction}". ${instead}`;
  }
}
