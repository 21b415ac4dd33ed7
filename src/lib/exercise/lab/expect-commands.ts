/** The commands that judge the state of the machine. */
import { hex } from '../../x86/hex';
import { fatalException, unhandledException } from '../blame';
import { describeException, describeStop } from '../describe-stop';
import { Shortfall, type Bench } from './bench';
import { PRESERVABLE } from './injection';
import type { CommandForm } from './script-line';

/** The bits of EFLAGS that a program can notice. RF is left out, because a fault sets it. */
const VISIBLE_FLAGS = 0x7fd5n;

function savedRegisters({ saved }: Bench): Map<string, bigint> {
  if (saved) return saved;
  throw new Shortfall('The check asks what was preserved before it calls anything.');
}

function expectUnchanged(name: string, before: bigint, after: bigint): void {
  if (before === after) return;
  const show = (value: bigint): string => `${hex(value, name.length === 2 ? 4 : 8)}h`;
  const message = `${name.toUpperCase()} should come back unchanged.`;
  throw new Shortfall(message, { expected: show(before), seen: show(after) });
}

function expectPreserved(bench: Bench, excepted: string[]): void {
  const saved = savedRegisters(bench);
  for (const [name, register] of PRESERVABLE) {
    if (!excepted.includes(name))
      expectUnchanged(name, saved.get(name) ?? 0n, register.number(bench));
  }
}

/** The exception that may explain why a condition does not hold, as whole sentences. */
function causeOf({ session, runs: { isOwn } }: Bench, condition: string): string {
  if (unhandledException(session, isOwn)) return `Instead, ${describeStop(session, isOwn)}`;
  const last = /\b(exceptions|fault)\b/.test(condition) && fatalException(session);
  return last ? `The last exception was ${describeException(session, last, isOwn)}.` : '';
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
      return { judges: true, run: (bench) => expectPreserved(bench, excepted) };
    },
  },
  {
    usage: 'expect flags preserved',
    pattern: 'expect flags preserved',
    doc: 'Fails if the last interrupt, call, execute or step over changed a flag',
    compile: () => ({
      judges: true,
      run(bench) {
        const before = savedRegisters(bench).get('eflags') ?? 0n;
        const after = BigInt(bench.session.machine.cpu.eflags);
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
        run(bench) {
          if (condition.holds(bench)) return;
          const cause = causeOf(bench, clause.text);
          const message = `This should hold: ${clause.text}. ${cause}`.trim();
          throw new Shortfall(message, { ...condition.contrast(bench) }, cause);
        },
      };
    },
  },
];
