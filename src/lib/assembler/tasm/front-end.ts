/** Assembles TASM and MASM source: reads it until every name has settled, then links it. */
import type { FrontEnd, Job } from '../front-end';
import { REGISTERS } from '../registers';
import { fixForName } from '../spelling';
import type { Token } from './lexer';
import { link, looksFlat } from './link';
import { makeLine } from './lines';
import { Pass, type Report, type Unit } from './pass';
import { placeSegments } from './segments';
import { linesOfFile } from './settings';
import { runLines } from './statements';

/** Real programs settle in five passes or so. */
const MOST_PASSES = 50;
const PREDEFINED = ['??version = 40ah'];

function reportUnclosed(pass: Pass): void {
  const report = (
    message: string,
    { origin }: Pick<Report, 'origin'>,
    severity: 'error' | 'warning',
  ): number => pass.reports.push({ problem: { message, severity }, origin });
  for (const structure of pass.structures) report('this structure has no ENDS', structure, 'error');
  for (const block of pass.controlBlocks)
    report(`this ${block.keyword.text.toUpperCase()} is never closed`, block, 'error');
  for (const procedure of pass.procedures)
    report(`the procedure ${procedure.name.text} has no ENDP`, procedure, 'warning');
  if (!pass.ended)
    pass.warn('the program has no END', undefined, 'Finish with END and the label to start from.');
}

function runPass(unit: Unit, earlier?: Pass): Pass {
  const pass = new Pass(unit, earlier);
  const { main, defines } = unit.job;
  const given = Object.entries(defines).map(([name, value]) => `${name} equ ${value || 1}`);
  pass.generate([...PREDEFINED, ...given]);
  const lines = linesOfFile(pass, main);
  runLines(pass, lines);
  pass.line = makeLine(
    '',
    lines.findLast(({ tokens }) => tokens[0].key === 'end')?.origin ??
      lines.at(-1)?.origin ??
      pass.line.origin,
  );
  if (placeSegments(pass.segments, pass.segmentOrder)) pass.unsettled = true;

  const isFlat = looksFlat(pass);
  // DOS starts a program in 16-bit code, so this one relies on MASM's rule.
  const modelSetsWidth =
    unit.modelSetsWidth || (pass.model?.bits === 16 && pass.entry?.segment?.bits === 32);
  pass.unsettled ||= isFlat !== unit.isFlat || modelSetsWidth !== unit.modelSetsWidth;
  Object.assign(unit, { isFlat, modelSetsWidth });
  return pass;
}

function settled(unit: Unit): Pass {
  for (let pass = runPass(unit); ; pass = runPass(unit, pass)) {
    const changed = pass.symbols.firstChange();
    if (!changed && !pass.unsettled) return pass;
    if (pass.number < MOST_PASSES) continue;
    const message = `${changed ? `the value of ${changed.name}` : 'the layout'} still changes after the limit of ${MOST_PASSES} passes`;
    const fix = 'Look for a value that depends on itself, or on the size of what it sizes.';
    pass.reports.push({ problem: { message, fix }, origin: changed?.origin ?? pass.line.origin });
    return pass;
  }
}

/** The labels of an unclosed .IF or .WHILE are missing too, but the user never wrote them. */
function isOwnLabel(pass: Pass, { key }: Token): boolean {
  return key.startsWith('??') && pass.controlBlocks.length > 0;
}

function deliver(pass: Pass, { diagnostics }: Job): void {
  for (const { problem, origin, undefinedName } of pass.reports) {
    if (diagnostics.isFull) return;
    if (!undefinedName) diagnostics.report(problem, origin);
    else if (pass.externals.has(undefinedName.key)) {
      const message = `${undefinedName.text} is in another module, and linking several modules is not supported`;
      diagnostics.report(
        { ...problem, message, fix: 'INCLUDE the file that defines it, without its END.' },
        origin,
      );
    } else if (
      !pass.incomplete &&
      !pass.failed.has(undefinedName.key) &&
      !isOwnLabel(pass, undefinedName)
    ) {
      const names = [
        ...pass.symbols.definitions.values(),
        ...[...pass.symbols.fields.values()].flat(),
      ].map(({ name }) => name);
      diagnostics.report(
        { ...problem, fix: fixForName(undefinedName.text, [...REGISTERS.keys(), ...names]) },
        origin,
      );
    }
  }
}

export const assembleTasm: FrontEnd = (job) => {
  const unit: Unit = {
    job,
    run: runLines,
    files: new Map(),
    frames: new Map(),
    work: 0,
    hintsSought: 0,
    isFlat: false,
    modelSetsWidth: false,
  };
  const pass = settled(unit);
  if (!pass.incomplete) reportUnclosed(pass);
  const hasErrors = pass.reports.some(({ problem }) => problem.severity !== 'warning');
  const output = hasErrors ? undefined : link(pass);
  if (output && pass.entry?.segment?.bits === 32) {
    const fix = `Add USE16 to the line ${pass.entry.segment.name} SEGMENT. After .386, a segment is 32-bit unless it says otherwise.`;
    pass.warn(
      'the program starts in a 32-bit segment, but DOS will run it as 16-bit code',
      undefined,
      fix,
    );
  }
  deliver(pass, job);
  return output;
};
