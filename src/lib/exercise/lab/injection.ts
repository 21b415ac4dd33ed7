import type { Goal } from '../../debugger/goals';
import { Expression } from '../expression/expression';
import { readLinear, writeLinear } from '../expression/vocabulary/memory';
import type { Bench, Work } from './bench';

/** What a handler or a procedure can be asked to leave as it found it. */
export const PRESERVABLE = new Map(
  'eax ebx ecx edx esi edi ebp esp ds es fs gs ss'
    .split(' ')
    .map((name) => [name, new Expression(name)]),
);

export function saveRegisters(bench: Bench): void {
  bench.saved = new Map([...PRESERVABLE].map(([name, register]) => [name, register.number(bench)]));
}

export function moveTo({ session }: Bench, eip: number): void {
  session.edit({ kind: 'register', register: 'eip', value: eip });
}

/**
 * Runs an instruction of the check's own as if it stood at CS:EIP, with whatever it calls, and
 * then puts the program back as it was. These are ordinary edits, so the student can replay them.
 */
export function* inject(bench: Bench, bytes: ArrayLike<number>, task: string): Work {
  const { session } = bench;
  const { cpu } = session.machine;
  const { eip } = cpu;
  const linear = (cpu.cs.base + eip) >>> 0;
  const original = readLinear(session, linear, bytes.length);
  const lastException = session.exceptions.at(-1)?.step;
  const goal: Goal = { kind: 'step-over' };
  saveRegisters(bench);
  writeLinear(session, linear, bytes);
  const done = bench.step(goal);
  // A fault's handler may return to the instruction. Anything else may need the bytes it covers.
  const mayRetry = session.exceptions.at(-1)?.step !== lastException;
  if (!mayRetry) writeLinear(session, linear, original);
  if (!done) yield* bench.runTo(goal, task);
  if (mayRetry) writeLinear(session, linear, original);
  moveTo(bench, eip);
}
