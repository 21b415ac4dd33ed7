/** Assembles TASM and MASM source: reads it until every name has settled, then links it. */
import type { LineOrigin, SourceProblem } from '../diagnostics';
import type { FrontEnd, AssemblyJob } from '../front-end';
import { link, looksFlat } from './link';
import { makeLine } from './lines';
import { Pass, type AssemblyState } from './pass';
import { predefineNames } from './predefined';
import { placeSegments, type TasmSegment } from './segments';
import { cachedTasmLines } from './settings';
import { runLines } from './statements';
import { explainUndefined } from './undefined-name';

/** Real programs settle in five passes or so. */
const MOST_PASSES = 50;

function reportUnclosed(pass: Pass): void {
  const report = (problem: SourceProblem, origin: LineOrigin): number =>
    pass.reports.push({ problem, origin });
  for (const { origin } of pass.structures)
    report({ message: 'this structure has no ENDS' }, origin);
  for (const { keyword, origin } of pass.controlBlocks)
    report({ message: `this ${keyword.text.toUpperCase()} is never closed` }, origin);
  for (const { name, origin } of pass.procedures) {
    const message = `the procedure ${name.text} has no ENDP`;
    report({ id: 'unclosed-procedure', subject: name.text, severity: 'warning', message }, origin);
  }
  if (!pass.ended) {
    const fix = 'Finish with END and the label to start from.';
    pass.warn({ id: 'no-end', message: 'the program has no END', fix });
  }
}

function runPass(unit: AssemblyState, earlier?: Pass): Pass {
  const pass = new Pass(unit, earlier);
  const { main, defines } = unit.job;
  const given = Object.entries(defines).map(([name, value]) => `${name} equ ${value || 1}`);
  predefineNames(pass);
  pass.generate(given);
  const lines = cachedTasmLines(pass, main);
  runLines(pass, lines);
  pass.line = makeLine(
    '',
    lines.findLast(({ tokens }) => tokens[0].key === 'end')?.origin ??
      lines.at(-1)?.origin ??
      pass.line.origin,
  );
  if (placeSegments(pass.segments, pass.segmentOrder)) pass.unsettled = true;

  const isFlat = looksFlat(pass);
  // DOS starts a program in 16-bit code. If TASM's rule gives a 32-bit start, the program is for MASM.
  const modelSetsWidth =
    unit.modelSetsWidth || (pass.model?.bits === 16 && pass.entry?.segment?.bits === 32);
  pass.unsettled ||= isFlat !== unit.isFlat || modelSetsWidth !== unit.modelSetsWidth;
  Object.assign(unit, { isFlat, modelSetsWidth });
  return pass;
}

function settled(unit: AssemblyState): Pass {
  for (let pass = runPass(unit); ; pass = runPass(unit, pass)) {
    const changed = pass.symbols.firstChange();
    if (!changed && !pass.unsettled) return pass;
    if (pass.number < MOST_PASSES) continue;
    const message = changed
      ? `the value of ${changed.name} still changes after the limit of ${MOST_PASSES} passes`
      : `the layout still changes after the limit of ${MOST_PASSES} passes`;
    const fix = 'Look for a value that depends on itself, or on the size of what it sizes.';
    pass.reports.push({ problem: { message, fix }, origin: changed?.origin ?? pass.line.origin });
    return pass;
  }
}

function deliver(pass: Pass, { diagnostics }: AssemblyJob): void {
  for (const { problem, origin, undefinedName } of pass.reports) {
    if (diagnostics.isFull) return;
    const explained =
      undefinedName && !diagnostics.isTrial
        ? explainUndefined(pass, undefinedName, problem)
        : problem;
    if (explained) diagnostics.report(explained, origin);
  }
}

function warnOf32BitStart(pass: Pass, { name }: TasmSegment): void {
  const fix =
    pass.model?.bits === 32
      ? 'Put .MODEL above .386, or write .MODEL USE16 SMALL. After .386, a model is 32-bit unless it says otherwise.'
      : `Add USE16 to the line ${name} SEGMENT. After .386, a segment is 32-bit unless it says otherwise.`;
  const message = 'the program starts in a 32-bit segment, but DOS will run it as 16-bit code';
  pass.warn({ id: 'starts-in-32-bit-segment', message, fix });
}

export const assembleTasm: FrontEnd = (job) => {
  const unit: AssemblyState = {
    job,
    run: runLines,
    files: new Map(),
    frames: new Map(),
    registerForms: new Map(),
    hintsSought: 0,
    isFlat: false,
    modelSetsWidth: false,
  };
  const pass = settled(unit);
  if (!pass.incomplete) reportUnclosed(pass);
  const hasErrors = pass.reports.some(({ problem }) => problem.severity !== 'warning');
  const output = hasErrors ? undefined : link(pass);
  if (output && pass.entry?.segment?.bits === 32) warnOf32BitStart(pass, pass.entry.segment);
  deliver(pass, job);
  return output;
};
