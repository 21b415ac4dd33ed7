import { physicalOf } from '../../cpu/inspect';
import type { Session } from '../../debugger/session';
import { offsetOfLabel } from '../../debugger/targets';
import { linearAddress } from '../../x86/address';
import { DESCRIPTOR_SIZE } from '../../x86/descriptor';
import type { Coroutine } from '../coroutine';
import { Expression } from '../expression/expression';
import { instructionAt } from '../expression/vocabulary/instruction';
import { parsePoint, startsAt } from '../point';
import { CheckFailed, type CheckHarness } from './harness';
import { moveTo, stepOver } from './injection';
import type { ScriptAction, CommandForm } from './script-line';

function atHandler(session: Session, vector: number): () => boolean {
  const { cpu } = session.machine;
  const gate = `idt[${vector}]`;
  const exactly = new Expression(
    `cr0.pe && eip == ${gate}.entry && cs.index == ${gate}.selector.index`,
  );
  // The first byte of a gate is the low byte of its offset. That rules out most steps cheaply.
  return () => {
    const first = physicalOf(cpu, linearAddress(cpu.idtr.base, vector * DESCRIPTOR_SIZE));
    return (
      first !== null && cpu.memory.read(first, 1) === (cpu.eip & 0xff) && exactly.holds(session)
    );
  };
}

/** A command that runs until something happens with the vector that its clause gives. */
function toVector(
  what: string,
  doc: string,
  run: (harness: CheckHarness, vector: number) => Coroutine,
): CommandForm {
  return {
    usage: `run to ${what} VECTOR`,
    pattern: `run to ${what} (.+)`,
    doc,
    compile(clause): ScriptAction {
      const expression = clause.expression('number');
      return {
        judges: true,
        run(harness) {
          const vector = Number(expression.number(harness) & 0xffn);
          return harness.cachedRun(`${what} ${vector}`, () => run(harness, vector));
        },
      };
    },
  };
}

function* runToException(harness: CheckHarness, vector: number): Coroutine {
  const { session } = harness;
  const raises = (): boolean =>
    session.preview().events.some((event) => event.kind === 'exception' && event.vector === vector);
  while (!raises()) yield* harness.runTo({ kind: 'exception' }, { kind: 'exception', vector });
}

/** Stops before the IRET that pops the frame now on the stack, or a frame above it. */
function* runToReturn(harness: CheckHarness): Coroutine {
  const { session } = harness;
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
  yield* harness.stepUntilAt(arrived, { kind: 'iret' });
}

export const RUN_COMMANDS: CommandForm[] = [
  toVector('interrupt', 'Runs until INT VECTOR is about to execute', (harness, vector) =>
    harness.stepUntilAt(() => instructionAt(harness.session)?.interrupt === vector, {
      kind: 'interrupt',
      vector,
    }),
  ),
  toVector(
    'exception',
    'Runs until the next instruction will raise that exception',
    runToException,
  ),
  toVector(
    'handler',
    'Runs to the first instruction of the handler that the IDT names',
    (harness, vector) =>
      harness.stepUntilAt(atHandler(harness.session, vector), { kind: 'handler', vector }),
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
      function* run(harness: CheckHarness): Coroutine {
        if (label === undefined) return yield* harness.runTo({ kind: 'end' }, { kind: 'end' });
        if (offsetOfLabel(harness.session.debugInfo, label) === undefined) {
          throw new CheckFailed(`The program has no label ${label}.`);
        }
        for (let visits = startsAt(harness.session, label) ? 1 : 0; visits < visit; visits++) {
          yield* harness.runTo({ kind: 'label', label }, { kind: 'label', label: clause.text });
        }
      }
      return {
        judges: true,
        run: (harness) => harness.cachedRun(`point ${clause.text}`, () => run(harness)),
      };
    },
  },
  {
    usage: 'run until CONDITION',
    pattern: 'run until (.+)',
    doc: 'Runs until the condition holds, which may be at once',
    compile(clause) {
      const condition = clause.expression('condition');
      const run = (harness: CheckHarness): Coroutine =>
        harness.stepUntil(() => condition.holds(harness), {
          kind: 'condition',
          condition: clause.text,
        });
      return {
        judges: true,
        run(harness) {
          const words = clause.text.match(/\w+/g) ?? [];
          const varies = words.some(
            (word) => harness.variables.has(word) || /^(random|pick)$/.test(word),
          );
          return varies
            ? run(harness)
            : harness.cachedRun(`until ${clause.text}`, () => run(harness));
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
      run: (harness) => stepOver(harness, { kind: 'next-instruction' }),
    }),
  },
  {
    usage: 'step COUNT',
    pattern: 'step(?: (.+))?',
    doc: 'Takes that many steps, or one, unless the program ends first',
    compile(clause) {
      const count = clause.text ? clause.expression('number') : undefined;
      return { run: (harness) => harness.advance(Number(count?.number(harness) ?? 1)) };
    },
  },
  {
    usage: 'skip',
    pattern: 'skip',
    doc: 'Moves past the next instruction without running it',
    compile: () => ({
      run(harness) {
        const length = instructionAt(harness.session)?.length ?? 0;
        moveTo(harness, harness.session.machine.cpu.eip + length);
      },
    }),
  },
];
