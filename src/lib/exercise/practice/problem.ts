import { assemble } from '../../assembler/assemble';
import { formatDiagnostic } from '../../assembler/diagnostics';
import type { Program } from '../../assembler/program';
import { Random } from '../../x86/random';
import { parseInlineProse, type ProseTree } from '../prose';
import { compileQuiz } from '../quiz/compile';
import type { FaultQuiz, ValueQuiz } from '../quiz/quiz';
import { limitCheck, pageFault, translateAddress } from './address-problems';
import { buildDescriptor, decodeDescriptor } from './descriptor-problems';
import type { ProblemGenerator } from './draft';
import { errorCode, handlerStack } from './interrupt-problems';
import type { PracticeKind } from './kinds';
import { farTransfer, portAccess, segmentLoad } from './privilege-problems';
import { SET_UP, SET_UP_FILE, problemSource } from './scaffold';

/** The label of the instruction that a problem is about. */
export const PROBLEM_LABEL = 'here';
const MAIN_FILE = 'problem.asm';

export interface GeneratedProblem {
  given: { name: ProseTree; value: ProseTree }[];
  program: Program;
  quiz: ValueQuiz | FaultQuiz;
}

const GENERATORS: Record<PracticeKind, ProblemGenerator> = {
  'decode-descriptor': decodeDescriptor,
  'build-descriptor': buildDescriptor,
  limit: limitCheck,
  load: segmentLoad,
  call: farTransfer,
  port: portAccess,
  'error-code': errorCode,
  stack: handlerStack,
  translate: translateAddress,
  'page-fault': pageFault,
};

/**
 * Writes a small program from the seed, and runs it for the answer. Hand-ins name their problems by
 * kind and seed, so a pair must give the same question in every release.
 */
export function makeProblem(kind: PracticeKind, seed: number | string): GeneratedProblem {
  const draft = GENERATORS[kind](new Random(`${kind} ${seed}`));
  const files = new Map([
    [MAIN_FILE, problemSource(draft.code, draft.descriptors)],
    [SET_UP_FILE, SET_UP],
  ]);
  const { program, diagnostics } = assemble({
    main: MAIN_FILE,
    readFile: (name) => files.get(name),
    dialect: 'nasm',
    kind: 'boot',
  });
  if (!program) throw new Error(diagnostics.map((each) => formatDiagnostic(each)).join('\n'));
  return {
    given: draft.given.map(([name, value]) => ({
      name: parseInlineProse(name),
      value: parseInlineProse(value),
    })),
    program,
    quiz: compileQuiz(draft.quiz, () => program) as GeneratedProblem['quiz'],
  };
}
