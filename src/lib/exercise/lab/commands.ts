import { assembleText } from '../../assembler/assemble';
import { GENERAL_REGISTERS } from '../../debugger/edits';
import { hex } from '../../x86/hex';
import { COUNT } from '../expression/types';
import { describeStop } from '../point';
import { Shortfall, type Bench } from './bench';
import { inject, PRESERVABLE } from './injection';
import { RUN_COMMANDS } from './run-commands';
import type { Clause, CommandForm } from './script-line';

const INT_OPCODE = 0xcd;

function assembleInstruction(text: string, big: boolean, address: number): Uint8Array | string {
  const source = `bits ${big ? 32 : 16}\norg ${address}\n${text}\n`;
  const { program, diagnostics } = assembleText(source, { dialect: 'nasm', kind: 'com' });
  if (!program) return diagnostics[0].message;
  return program.spans.length === 1 && program.bytes.length <= 15
    ? program.bytes
    : 'it is not one instruction';
}

/** The mistakes that show whatever the numbers are can be reported before anything runs. */
function checkInstruction(clause: Clause): void {
  const text = clause.text.replace(/\{[^{}]*\}/g, '1');
  const problem = assembleInstruction(text, true, 0);
  if (typeof problem === 'string') throw clause.error(`This does not assemble: ${problem}.`);
}

function execute(bench: Bench, text: string, task: string): ReturnType<typeof inject> {
  const { cs, eip } = bench.session.machine.cpu;
  const bytes = assembleInstruction(text, cs.big, eip);
  if (typeof bytes === 'string')
    throw new Shortfall(`The check could not assemble ${text}: ${bytes}.`);
  return inject(bench, bytes, task);
}

const CALL_COMMANDS: CommandForm[] = [
  {
    usage: 'interrupt VECTOR',
    pattern: 'interrupt (.+)',
    doc: 'Executes INT VECTOR from here, and waits for the handler to return',
    compile(clause) {
      const expression = clause.expression('number');
      return {
        judges: true,
        run(bench) {
          const vector = Number(expression.number(bench) & 0xffn);
          return inject(bench, [INT_OPCODE, vector], `return from INT ${vector}`);
        },
      };
    },
  },
  {
    usage: 'call OFFSET',
    pattern: 'call (.+)',
    doc: 'Makes a near call from here, and waits for the procedure to return',
    compile(clause) {
      const target = clause.expression('number');
      const task = `return from ${clause.text.replace(/^@/, '')}`;
      return { judges: true, run: (bench) => execute(bench, `call ${target.number(bench)}`, task) };
    },
  },
  {
    usage: 'execute INSTRUCTION',
    pattern: 'execute (.+)',
    doc: 'Runs one NASM instruction from here, with any handler; `{…}` holds an expression',
    compile(clause) {
      const template = clause.template(true);
      checkInstruction(clause);
      return {
        judges: true,
        run(bench) {
          const text = template(bench);
          return execute(bench, text, `get past "${text}"`);
        },
      };
    },
  },
];

const STATE_COMMANDS: CommandForm[] = [
  {
    usage: 'let NAME = VALUE',
    pattern: 'let (\\w+)\\s*=(?!=)\\s*(.+)',
    doc: 'Keeps a value for later lines',
    compile(name, value) {
      const expression = value.expression();
      const variable = name.declare(expression.type);
      return { run: (bench) => void bench.variables.set(variable, expression.value(bench)) };
    },
  },
  {
    usage: 'set PLACE = NUMBER',
    pattern: 'set (.+?)(?<![=!<>])=(?![=>])\\s*(.+)',
    doc: 'Changes a register, memory, a table entry or a field of one',
    compile(place, value) {
      const [target, source] = [place.expression('place'), value.expression('number')];
      return { run: (bench) => target.assign(bench, source.number(bench)) };
    },
  },
  {
    usage: 'scramble',
    pattern: 'scramble',
    doc: 'Puts seeded numbers in every general register but ESP',
    compile: () => ({
      run({ session, random }) {
        for (const register of GENERAL_REGISTERS) {
          if (register !== 'esp')
            session.edit({ kind: 'register', register, value: random.dword() });
        }
      },
    }),
  },
  {
    usage: 'watch NAME = CONDITION',
    pattern: 'watch (\\w+)\\s*=(?!=)\\s*(.+)',
    doc: 'From now on, counts in NAME the steps before which the condition holds',
    compile(name, value) {
      const condition = value.expression('condition');
      const variable = name.declare(COUNT);
      return {
        run({ variables, watches }) {
          variables.set(variable, 0n);
          watches.set(variable, condition);
        },
      };
    },
  },
];

function expectPreserved(bench: Bench, excepted: string[]): void {
  if (!bench.saved)
    throw new Shortfall('The check asks what was preserved before it calls anything.');
  for (const [name, register] of PRESERVABLE) {
    const [before = 0n, after] = [bench.saved.get(name), register.number(bench)];
    if (before === after || excepted.includes(name)) continue;
    const show = (value: bigint): string => `${hex(value, name.length === 2 ? 4 : 8)}h`;
    const message = `${name.toUpperCase()} should come back unchanged.`;
    throw new Shortfall(message, { expected: show(before), seen: show(after) });
  }
}

const EXPECT_COMMANDS: CommandForm[] = [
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
    usage: 'expect CONDITION',
    pattern: 'expect (.+)',
    doc: 'Fails unless it holds. In a comparison, put what was seen on the left',
    compile(clause) {
      const condition = clause.expression('condition');
      return {
        judges: true,
        run(bench) {
          if (condition.holds(bench)) return;
          const { session, stepToShow: step } = bench;
          const crash = session.end === 'shutdown' ? `Instead, ${describeStop(session)}` : '';
          const message = `This should hold: ${clause.text}. ${crash}`.trim();
          throw new Shortfall(message, { ...condition.contrast(bench), step }, crash);
        },
      };
    },
  },
];

/** The language of check scripts. A line is the first form that it matches. */
export const COMMANDS = [...RUN_COMMANDS, ...CALL_COMMANDS, ...STATE_COMMANDS, ...EXPECT_COMMANDS];
