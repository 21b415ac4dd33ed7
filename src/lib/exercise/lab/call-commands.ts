/** The commands that run code of the check's own on the student's machine. */
import { assembleText } from '../../assembler/assemble';
import type { Program } from '../../assembler/program';
import { linearAddress } from '../../x86/address';
import { MAX_INSTRUCTION_LENGTH } from '../../x86/opcodes/prefixes';
import { writeLinear } from '../expression/vocabulary/memory';
import { CheckFailed, type CheckHarness } from './harness';
import { inject } from './injection';
import type { InjectionMilestone } from './milestone';
import type { Clause, CommandForm } from './script-line';

const INT_OPCODE = 0xcd;

const ASSEMBLIES_KEPT = 500;
/** A cache of results, because every round and every student needs the same few instructions. */
const assemblies = new Map<string, Program | string>();

/** NASM code for an address, or the first error in it. */
function assembleAt(text: string, big: boolean, address: number): Program | string {
  const source = `bits ${big ? 32 : 16}\norg ${address}\n${text}\n`;
  const known = assemblies.get(source);
  if (known) return known;
  const { program, diagnostics } = assembleText(source, { dialect: 'nasm', kind: 'com' });
  if (assemblies.size >= ASSEMBLIES_KEPT) assemblies.clear();
  assemblies.set(source, program ?? diagnostics[0].message);
  return program ?? diagnostics[0].message;
}

function assembleInstruction(text: string, big: boolean, address: number): Uint8Array | string {
  const program = assembleAt(text, big, address);
  if (typeof program === 'string') return program;
  return program.spans.length === 1 && program.bytes.length <= MAX_INSTRUCTION_LENGTH
    ? program.bytes
    : 'it is not one instruction';
}

/** Puts a number in place of each expression, so that the text can be assembled with no machine. */
function withoutExpressions({ text }: Clause): string {
  return text.replace(/\{[^{}]*\}/g, '1');
}

/** Reports, before anything runs, the mistakes that do not depend on the values of expressions. */
function checkInstruction(clause: Clause): void {
  const problem = assembleInstruction(withoutExpressions(clause), true, 0);
  if (typeof problem === 'string') throw clause.error(`This does not assemble: ${problem}.`);
}

function execute(
  harness: CheckHarness,
  text: string,
  milestone: InjectionMilestone,
): ReturnType<typeof inject> {
  const { cs, eip } = harness.session.machine.cpu;
  const bytes = assembleInstruction(text, cs.big, eip);
  if (typeof bytes === 'string')
    throw new CheckFailed(`The check could not assemble ${text}: ${bytes}.`);
  return inject(harness, bytes, milestone);
}

export const CALL_COMMANDS: CommandForm[] = [
  {
    usage: 'interrupt VECTOR',
    pattern: 'interrupt (.+)',
    doc: 'Executes INT VECTOR from here, and waits for the handler to return',
    compile(clause) {
      const expression = clause.expression('number');
      return {
        judges: true,
        run(harness) {
          const vector = Number(expression.number(harness) & 0xffn);
          return inject(harness, [INT_OPCODE, vector], { kind: 'interrupt-return', vector });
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
      const milestone = { kind: 'call-return', procedure: clause.text.replace(/^@/, '') } as const;
      return {
        judges: true,
        run: (harness) => execute(harness, `call ${target.number(harness)}`, milestone),
      };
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
        run(harness) {
          const text = template(harness);
          return execute(harness, text, { kind: 'instruction-done', instruction: text });
        },
      };
    },
  },
  {
    usage: 'assemble at OFFSET',
    pattern: 'assemble at (.+)',
    doc: 'Puts the NASM lines up to `end` at CS:OFFSET, for a `call` that runs them at full speed',
    compile: (clause) => (block) => {
      const place = clause.expression('number');
      const lines = block.lines();
      const templates = lines.map((line) => line.template(true));
      const trial = assembleAt(lines.map(withoutExpressions).join('\n'), true, 0);
      if (typeof trial === 'string') throw clause.error(`This does not assemble: ${trial}.`);
      return {
        run(harness) {
          const { cs } = harness.session.machine.cpu;
          const offset = Number(BigInt.asUintN(32, place.number(harness)));
          const text = templates.map((template) => template(harness)).join('\n');
          const program = assembleAt(text, cs.big, offset);
          if (typeof program === 'string')
            throw new CheckFailed(`The check could not assemble its code: ${program}.`);
          harness.spend('writtenBytes', program.bytes.length);
          writeLinear(harness.session, linearAddress(cs.base, offset), program.bytes);
        },
      };
    },
  },
];
