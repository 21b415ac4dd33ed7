/** "Why did it crash?" docs/diagnosis.md tells how it works. */
import { type Program, sameLine } from '../../assembler/program';
import type { Session } from '../session';
import { crashSuspicions, earlierFault, findCrash } from './crash';
import { FaultStory } from './fault-story';
import { Tracer } from './origins';
import { Replay } from './replay';
import type { Diagnosis, Finding } from './report';
import { type Inquiry, review } from './review';
import { findingOf, type Suspicion } from './suspicion';
import { watchA20, watchDescriptorCaches, watchTlb } from './watchers/aliasing';
import { watchDataBase } from './watchers/bases';
import { watchCode } from './watchers/code';
import { watchFrames } from './watchers/frames';
import { missingEndsOfInterrupt, watchIrqVectors } from './watchers/irqs';
import { watchUnloadedData } from './watchers/loading';
import {
  watchFarJump,
  watchPagingSwitch,
  watchRealModeCalls,
  watchReturnToRealMode,
  watchVectorTable,
} from './watchers/modes';
import { stalls, watchLoopCounts } from './watchers/stalls';
import type { Reach } from './write-search';

/** Of two that speak up at one step, the first has the better explanation. */
const WATCHERS = [
  watchFarJump,
  watchA20,
  watchUnloadedData,
  watchCode,
  watchDataBase,
  watchTlb,
  watchDescriptorCaches,
  watchFrames,
  watchIrqVectors,
  watchRealModeCalls,
  watchReturnToRealMode,
  watchVectorTable,
  watchPagingSwitch,
  watchLoopCounts,
];

const REACH: Reach = { memory: 300_000, registers: 8000 };
const MOST_FINDINGS = 5;
/** The crash itself is never pushed out of the first three. */
const MOST_BEFORE_CRASH = 2;
/** A closer look may clear the first few of a kind. */
const LOOKS_PER_KIND = 8;

/** One finding of each kind, up to the one that put the program off its course. */
function explainAll(program: Program, suspicions: Suspicion[]): Finding[] {
  const findings: Finding[] = [];
  for (const suspicion of suspicions) {
    const explanation = !findings.some(({ id }) => id === suspicion.id) && suspicion.explain();
    if (explanation) findings.push(findingOf(program, suspicion, explanation));
    if (suspicion.derails && findings.some(({ id }) => id === suspicion.id)) break;
  }
  return findings;
}

/** Looks at the run up to the session's present step, and leaves the session as it is. */
export function diagnose(session: Session): Diagnosis {
  return Replay.of(session, (replay) => {
    const tracer = new Tracer(replay, REACH);
    const crash = findCrash(replay);
    const noticed: Suspicion[] = [];
    const { machine, program, sourceMap } = session;
    const inquiry: Inquiry = {
      tracer,
      replay,
      machine,
      program,
      sourceMap,
      crashStep: crash?.step,
      suspect(suspicion) {
        const looks = noticed.filter(({ id }) => id === suspicion.id).length;
        if (suspicion.derails || looks < LOOKS_PER_KIND) noticed.push(suspicion);
      },
    };
    const derailed = (): boolean => noticed.some(({ derails }) => derails);
    review(
      inquiry,
      WATCHERS.map((watch) => watch(inquiry)),
      derailed,
    );
    if (!derailed())
      noticed.push(...missingEndsOfInterrupt(inquiry), ...(crash ? [] : stalls(inquiry)));
    const mistakes = explainAll(program, noticed);
    const derailing = noticed.find(
      ({ id, derails }) => derails && mistakes.some((found) => found.id === id),
    );
    const wentWrong = derailing?.step ?? crash?.step;
    const earlier =
      wentWrong === undefined ? [] : explainAll(program, earlierFault(tracer, wentWrong));
    const story = crash && new FaultStory(tracer, crash.step);
    const isNews = (fault: Finding): boolean =>
      !mistakes.some(({ source, step }) => step === fault.step && sameLine(source, fault.source));
    const faults =
      story && !derailing
        ? explainAll(program, crashSuspicions(tracer, crash, story)).filter(isNews)
        : [];
    // The mistakes nearest a crash are its likeliest causes. Then time decides: causes come first.
    const nearest = crash ? mistakes.slice(earlier.length - MOST_BEFORE_CRASH) : mistakes;
    const causes = [...nearest, ...earlier];
    // A handler with work of its own that then returns wrongly was expecting its fault.
    const expected =
      derailing?.id === 'unbalanced-stack' && derailing.step > (earlier[0]?.step ?? 0) + 1;
    if (!expected) causes.sort((a, b) => a.step - b.step);
    const findings = [...causes, ...faults, ...mistakes];
    return {
      chain: story?.chain(crash?.step === wentWrong) ?? [],
      findings: [...new Set(findings)].slice(0, MOST_FINDINGS),
    };
  });
}
