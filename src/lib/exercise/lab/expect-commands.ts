/** The commands that judge the state of the machine. */
import { hex } from '../../x86/hex';
import { fatalException, unhandledException } from '../blame';
import { describeLastException, stopOf } from '../describe-stop';
import { CheckFailed, type CheckHarness } from './harness';
import { PRESERVABLE } from './injection';
import type { CommandForm } from './script-line';

/** The bits of EFLAGS that a program can notice. RF is left out, because a fault sets it. */
const VISIBLE_FLAGS = 0x7fd5n;

function savedRegisters({ saved }: CheckHarness): Map<string, bigint> {
  if (saved) return saved;
  throw new CheckFailed('The check asks what was preserved before it calls anything.');
}

function expectUnchanged(name: string, before: bigint, after: bigint): void {
  if (before === after) return;
  const show = (value: bigint): string => `${hex(value, name.length === 2 ? 4 : 8)}h`;
  const message = `${name.toUpperCase()} should come back unchanged.`;
  throw new CheckFailed(message, { expected: show(before), seen: show(after) });
}

function expectPreserved(harness: CheckHarness, excepted: string[]): void {
  const saved = savedRegisters(harness);
  for (const [name, register] of PRESERVABLE) {
    if (!excepted.includes(name))
      expectUnchanged(name, saved.get(name) ?? 0n, register.number(harness));
  }
}

/** The exception that may explain why a condition does not hold, as whole sentences. */
function causeOf({ session, runs: { isOwn } }: CheckHarness, condition: string): string {
  if (unhandledException(session, isOwn)) return stopOf(session, isOwn).instead;
  const last = /\b(exceptions|fault)\b/.test(condition) && fatalException(session);
  return last ? describeLastException(session, last, isOwn) : '';
}

export const EXPECT_COMMANDS: CommandForm[] = [
  {
    usage: 'expect preserved except REGISTERS',
    pattern: 'expect preserved(?: except (.+))?',
    doc: 'Fails if the last interrupt, call, execute or step over changed any other register',
    compile(clause) {
      const excepted = clause.text.match(/[^\s,]+/g) ?? [];
      const unknown = excepted.find((name) => !PRESERVABLE.has(name));
      if (unknown)
        throw clause.error(`${unknown} is not one of ${[...PRESERVABLE.keys()].join(', ')}.`);
      return { judges: true, run: (harness) => expectPreserved(harness, excepted) };
    },
  },
  {
    usage: 'expect flags preserved',
    pattern: 'expect flags preserved',
    doc: 'Fails if the last interrupt, call, execute or step over changed a flag',
    compile: () => ({
      judges: true,
      run(harness) {
        const before = savedRegisters(harness).get('eflags') ?? 0n;
        const after = BigInt(harness.session.machine.cpu.eflags);
        expectUnchanged('eflags', before & VISIBLE_FLAGS, after & VISIBLE_FLAGS);
      },
    }),
  },
  {
    usage: 'expect CONDITION',
    pattern: 'expect (.+)',
    doc: 'Fails unless it holds. In a comparison, put what was seen on the left',
    compile(clause) {
      const condition = clause.expression('condition');
      return {
        judges: true,
        run(harness) {
          if (condition.holds(harness)) return;
          const cause = causeOf(harness, clause.text);
          const message = `This should hold: ${clause.text}. ${cause}`.trim();
          throw new CheckFailed(message, { ...condition.contrast(harness) }, cause);
        },
      };
    },
  },
];
