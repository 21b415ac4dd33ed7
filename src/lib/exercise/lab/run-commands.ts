import { physicalOf } from '../../cpu/inspect';
import type { Session } from '../../debugger/session';
import { offsetOfLabel } from '../../debugger/targets';
import { DESCRIPTOR_SIZE } from '../../x86/descriptor';
import { FIRST_FREE_VECTOR, exceptionText } from '../../x86/exceptions';
import { hex } from '../../x86/hex';
import { Expression } from '../expression/expression';
import { instructionAt } from '../expression/vocabulary/instruction';
import { parsePoint, startsAt } from '../point';
import { Shortfall, type Bench, type Work } from './bench';
import { moveTo, stepOver } from './injection';
import type { Action, CommandForm } from './script-line';

function atHandler(session: Session, vector: number): () => boolean {
  const { cpu } = session.machine;
  const gate = `idt[${vector}]`;
  const exactly = new Expression(
    `cr0.pe && eip == ${gate}.entry && cs.index == ${gate}.selector.index`,
  );
  // The first byte of a gate is the low byte of its offset. That rules out most steps cheaply.
  return () => {
    const first = physicalOf(cpu, cpu.idtr.base + vector * DESCRIPTOR_SIZE);
    return (
      first !== null && cpu.memory.read(first, 1) === (cpu.eip & 0xff) && exactly.holds(session)
    );
  };
}

/** A command that runs until something happens with the vector that its clause gives. */
function toVector(
  what: string,
  doc: string,
  run: (bench: Bench, vector: number) => Work,
): CommandForm {
  return {
    usage: `run to ${what} VECTOR`,
    pattern: `run to ${what} (.+)`,
    doc,
    compile(clause): Action {
      const expression = clause.expression('number');
      return {
        judges: true,
        run(bench) {
          const vector = Number(expression.number(bench) & 0xffn);
          return bench.remembering(`${what} ${vector}`, () => run(bench, vector));
        },
      };
    },
  };
}

function* runToException(bench: Bench, vector: number): Work {
  const { session } = bench;
  const raises = (): boolean =>
    session.preview().events.some((event) => event.kind === 'exception' && event.vector === vector);
  while (!raises()) yield* bench.runTo({ kind: 'exception' }, `raise ${exceptionText(vector)}`);
}

/** Stops before the IRET that takes the frame now on the stack, or one above it. */
function* runToReturn(bench: Bench): Work {
  const { session } = bench;
  const { cpu } = session.machine;
  const pointer = (): number => (cpu.ss.big ? cpu.esp : cpu.esp & 0xffff);
  const [frame, mode] = [pointer(), cpu.mode];
  let nested = 0;
  const arrived = (): boolean => {
    if (cpu.mode === 'real' && mode !== 'real') return true;
    const instruction = instructionAt(session);
    if (instruction?.interrupt !== undefined) nested++;
    if (!instruction?.mnemonic.startsWith('iret')) return false;
    if (nested === 0) return pointer() >= frame;
    nested--;
    return false;
  };
  yield* bench.crawlTo(arrived, 'return from the handler');
}

export const RUN_COMMANDS: CommandForm[] = [
  toVector('interrupt', 'Runs until INT VECTOR is about to execute', (bench, vector) =>
    bench.crawlTo(
      () => instructionAt(bench.session)?.interrupt === vector,
      `execute INT ${vector}${vector < FIRST_FREE_VECTOR ? '' : ` (${hex(vector)}h)`}`,
    ),
  ),
  toVector(
    'exception',
    'Runs until the next instruction will raise that exception',
    runToException,
  ),
  toVector(
    'handler',
    'Runs to the first instruction of the handler that the IDT names',
    (bench, vector) =>
      bench.crawlTo(atHandler(bench.session, vector), `enter the handler of vector ${vector}`),
  ),
  {
    usage: 'run to iret',
    pattern: 'run to iret',
    doc: 'From the start of a handler, runs until it is about to return or protected mode is left',
    compile: () => ({ judges: true, run: runToReturn }),
  },
  {
    usage: 'run to POINT',
    pattern: 'run to (\\S+)',
    doc: 'Runs to `end`, to a label, or with `label#3` to its third visit from here',
    compile(clause) {
      const point = parsePoint(clause.text);
      if (!point) throw clause.error('Write end, a label, or label#2 for the second visit.');
      const { label, visit } = point;
      function* run(bench: Bench): Work {
        if (label === undefined) return yield* bench.runTo({ kind: 'end' }, 'come to an end');
        if (offsetOfLabel(bench.session.program, label) === undefined) {
          throw new Shortfall(`The program has no label ${label}.`);
        }
        for (let visits = startsAt(bench.session, label) ? 1 : 0; visits < visit; visits++) {
          yield* bench.runTo({ kind: 'label', label }, `reach ${clause.text}`);
        }
      }
      return {
        judges: true,
        run: (bench) => bench.remembering(`point ${clause.text}`, () => run(bench)),
      };
    },
  },
  {
    usage: 'run until CONDITION',
    pattern: 'run until (.+)',
    doc: 'Runs until the condition holds, which may be at once',
    compile(clause) {
      const condition = clause.expression('condition');
      const run = (bench: Bench): Work =>
        bench.crawl(() => condition.holds(bench), `reach a point where ${clause.text}`);
      return {
        judges: true,
        run(bench) {
          const words = clause.text.match(/\w+/g) ?? [];
          const varies = words.some(
            (word) => bench.variables.has(word) || /^(random|pick)$/.test(word),
          );
          return varies ? run(bench) : bench.remembering(`until ${clause.text}`, () => run(bench));
        },
      };
    },
  },
  {
    usage: 'step over',
    pattern: 'step over',
    doc: 'Runs one instruction, with any procedure or handler that it starts',
    compile: () => ({
      judges: true,
      run: (bench) => stepOver(bench, 'come back to the next instruction'),
    }),
  },
  {
    usage: 'step COUNT',
    pattern: 'step(?: (.+))?',
    doc: 'Takes that many steps, or one, unless the program ends first',
    compile(clause) {
      const count = clause.text ? clause.expression('number') : undefined;
      return { run: (bench) => bench.advance(Number(count?.number(bench) ?? 1)) };
    },
  },
  {
    usage: 'skip',
    pattern: 'skip',
    doc: 'Moves past the next instruction without running it',
    compile: () => ({
      run(bench) {
        const length = instructionAt(bench.session)?.length ?? 0;
        moveTo(bench, bench.session.machine.cpu.eip + length);
      },
    }),
  },
];
