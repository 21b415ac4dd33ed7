import { eventsOf } from '../../cpu/trace';
import type { Goal } from '../../debugger/goals';
import { linearAddress } from '../../x86/address';
import type { Coroutine } from '../coroutine';
import { Expression } from '../expression/expression';
import { instructionAt } from '../expression/vocabulary/instruction';
import { physicalRuns, readLinear, writeRuns } from '../expression/vocabulary/memory';
import type { CheckHarness } from './harness';
import { describeEndedEarly, type InjectionMilestone, type Milestone } from './milestone';

/** The registers that `expect preserved` compares. */
export const PRESERVABLE = new Map(
  'eax ebx ecx edx esi edi ebp esp ds es fs gs ss'
    .split(' ')
    .map((name) => [name, new Expression(name)]),
);

export function moveTo({ session }: CheckHarness, eip: number): void {
  session.edit({ kind: 'register', register: 'eip', value: eip });
}

/** The smallest frame that an interrupt pushes: IP, CS and FLAGS. */
const LEAST_FRAME = 6;
const MOST_RETRIES = 100;

/**
 * Bytes that temporarily replace the program's own. A handler may read them, or its own code may
 * lie at the same address.
 */
interface InjectedCode {
  install(): void;
  remove(): void;
}

function isInterrupted({ session }: CheckHarness): boolean {
  const cause = eventsOf(session.preview().events, 'interrupt').at(-1)?.cause;
  return cause === 'exception' || cause === 'irq' || cause === 'nmi';
}

/** Runs one instruction with whatever it calls or raises, and again if a handler retries it. */
export function* stepOver(
  harness: CheckHarness,
  milestone: Milestone,
  injected?: InjectedCode,
): Coroutine {
  const { session } = harness;
  const { cpu } = session.machine;
  harness.saved = new Map(
    [...PRESERVABLE].map(([name, register]) => [name, register.number(harness)]),
  );
  harness.saved.set('eflags', BigInt(cpu.eflags));
  injected?.install();
  const [code, stack, esp, start] = [cpu.cs.selector, cpu.ss.selector, cpu.esp, cpu.eip];
  const next = start + (instructionAt(session)?.length ?? 0);
  /** How far the stack has grown. A 16-bit pointer may have wrapped round. */
  const depth = (): number => (cpu.ss.big ? esp - cpu.esp : ((esp - cpu.esp) << 16) >> 16);
  const isBack = (): boolean =>
    cpu.cs.selector === code &&
    (cpu.eip === start || cpu.eip === next) &&
    !(cpu.ss.selector === stack && depth() >= LEAST_FRAME);
  const { base } = cpu.cs;
  const isAtInjectedCode = (): boolean => {
    const offset = cpu.cs.base + cpu.eip - base;
    return offset >= start && offset < next;
  };

  for (let retries = 0; isInterrupted(harness); retries++) {
    if (retries === MOST_RETRIES) throw harness.missed(milestone);
    harness.step();
    yield* harness.stepUntilAt(() => isBack() || isAtInjectedCode(), milestone);
    injected?.remove();
    yield* harness.stepUntilAt(isBack, milestone);
    if (cpu.eip === next) return;
    injected?.install();
  }
  const goal: Goal = { kind: 'step-over' };
  const done = harness.step(goal);
  injected?.remove();
  if (!done) yield* harness.runTo(goal, milestone);
}

/**
 * Runs one of the check's instructions as if it were at CS:EIP, and then restores the program's
 * bytes and EIP. These are ordinary edits, so the student can replay them.
 */
export function* inject(
  harness: CheckHarness,
  bytes: ArrayLike<number>,
  milestone: InjectionMilestone,
): Coroutine {
  const { session } = harness;
  const { cs, eip } = session.machine.cpu;
  if (session.end) throw harness.stopped((stop) => describeEndedEarly(milestone, stop));
  const linear = linearAddress(cs.base, eip);
  const original = readLinear(session, linear, bytes.length);
  // The instruction may change the page tables, so these are looked up first.
  const runs = physicalRuns(session, linear, bytes.length);
  const put = (values: ArrayLike<number>): void => writeRuns(session, runs, values);
  yield* stepOver(harness, milestone, { install: () => put(bytes), remove: () => put(original) });
  moveTo(harness, eip);
}
