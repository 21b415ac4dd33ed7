import { physicalOf } from '../../cpu/inspect';
import { eventsOf } from '../../cpu/trace';
import type { Goal } from '../../debugger/goals';
import { Expression } from '../expression/expression';
import { instructionAt } from '../expression/vocabulary/instruction';
import { readLinear, writeLinear } from '../expression/vocabulary/memory';
import type { Bench, Work } from './bench';

/** What a handler or a procedure can be asked to leave as it found it. */
export const PRESERVABLE = new Map(
  'eax ebx ecx edx esi edi ebp esp ds es fs gs ss'
    .split(' ')
    .map((name) => [name, new Expression(name)]),
);

export function moveTo({ session }: Bench, eip: number): void {
  session.edit({ kind: 'register', register: 'eip', value: eip });
}

/**
 * Runs one instruction with whatever it calls or raises. `fetched` is told as soon as the bytes
 * of the instruction are needed no more, which after a fault or an IRQ is only once it has retried.
 */
export function* stepOver(bench: Bench, task: string, fetched = (): void => {}): Work {
  const { session } = bench;
  const { cpu } = session.machine;
  bench.saved = new Map([...PRESERVABLE].map(([name, register]) => [name, register.number(bench)]));
  const cause = eventsOf(session.preview().events, 'interrupt').at(0)?.cause;
  if (cause === 'exception' || cause === 'irq' || cause === 'nmi') {
    const [selector, next] = [cpu.cs.selector, cpu.eip + (instructionAt(session)?.length ?? 0)];
    yield* bench.crawl(() => cpu.eip === next && cpu.cs.selector === selector, task);
    return fetched();
  }
  const goal: Goal = { kind: 'step-over' };
  const done = bench.step(goal);
  fetched();
  if (!done) yield* bench.runTo(goal, task);
}

/**
 * Runs an instruction of the check's own as if it stood at CS:EIP, and then puts the program back
 * as it was. These are ordinary edits, so the student can replay them.
 */
export function* inject(bench: Bench, bytes: ArrayLike<number>, task: string): Work {
  const { session } = bench;
  const { cs, eip } = session.machine.cpu;
  if (session.end) throw bench.stopped(`still be running, to ${task}`);
  const linear = (cs.base + eip) >>> 0;
  const original = readLinear(session, linear, bytes.length);
  // The instruction may change the page tables, so these are looked up first.
  const places = original.map((_, index) => physicalOf(session.machine.cpu, linear + index) ?? 0);
  writeLinear(session, linear, bytes);
  yield* stepOver(bench, task, () =>
    places.forEach((physical, index) =>
      session.edit({ kind: 'memory', physical, bytes: [original[index]] }),
    ),
  );
  moveTo(bench, eip);
}
