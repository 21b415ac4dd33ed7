/** The NASM front end: flat binaries, byte for byte as NASM 2.16 writes them. */
import { detectKind } from '../detect';
import { outermost } from '../diagnostics';
import type { AssemblyJob, FrontEndOutput } from '../front-end';
import { buildImage, runPassesUntilStable } from '../layout';
import { LimitError } from '../limits';
import type { ProgramSymbol } from '../program';
import { PassRunner } from './passes';
import { NasmReader } from './reader';
import { LayoutError, layOut, type FlatSection } from './sections';

/**
 * Runs passes until no symbol changes. As in NASM, a forward reference has its value from the pass
 * before. This matters because a jump at the limit of the short form may end up short or near,
 * depending on the order of passes, and the bytes must equal NASM's.
 */
function settleSymbols(first: NasmReader): NasmReader {
  const { job, passes } = first;
  let reader = first;
  reader.read();
  try {
    runPassesUntilStable(() => {
      if (reader.stopped) return { changed: false };
      passes.begin();
      reader.spend(reader.statements.length >> 3);
      let guardsHold = true;
      for (const statement of reader.statements) guardsHold = passes.run(statement) && guardsHold;
      if (passes.changed || guardsHold) return { changed: passes.changed !== undefined };
      // Reading the source again is far slower than a pass, so it waits until no symbol changes.
      passes.begin();
      reader = new NasmReader(job, passes);
      reader.read();
      return { changed: true };
    });
  } catch (error) {
    const { changed } = passes;
    if (!(error instanceof LimitError) || !changed?.origin) throw error;
    const fix = 'Look for a value or a size that depends on itself.';
    job.diagnostics.report(
      { message: `${changed.name} never settles on one value: ${error.message}`, fix },
      changed.origin,
    );
    reader.stopped = true;
  }
  return reader;
}

function programSymbols(
  passes: PassRunner,
  sections: FlatSection[],
  origin: number,
): ProgramSymbol[] {
  const loadAddresses = new Map(sections.map(({ base, loadBase }) => [base, loadBase.address]));
  const symbols: ProgramSymbol[] = [];
  for (const symbol of passes.symbols.all.values()) {
    const { name, base } = symbol;
    if (!symbol.origin || name.startsWith('..@')) continue;
    const { file, line } = outermost(symbol.origin);
    const offset = Number(symbol.offset);
    if (base) {
      const loadAddress = loadAddresses.get(base) ?? base.address;
      symbols.push({
        name,
        kind: 'label',
        value: base.address + offset,
        offset: loadAddress - origin + offset,
        file,
        line,
      });
    } else symbols.push({ name, kind: 'constant', value: offset, file, line });
  }
  return symbols;
}

function firstReader(job: AssemblyJob): NasmReader {
  const passes = new PassRunner(job.diagnostics, { file: job.main.name, line: 1 });
  passes.begin();
  return new NasmReader(job, passes);
}

export function assembleNasm(job: AssemblyJob): FrontEndOutput | undefined {
  const reader = job.checkpoints?.resume(job) ?? firstReader(job);
  try {
    return outputOf(reader);
  } finally {
    job.work.steps = reader.passes.evaluator.steps;
  }
}

function outputOf(reader: NasmReader): FrontEndOutput | undefined {
  const { job, passes } = reader;
  const { diagnostics } = job;
  const { statements, stopped } = settleSymbols(reader);
  if (stopped) {
    for (const { body, origin } of statements) {
      if (body?.kind === 'problem') diagnostics.report(body.problem, origin);
    }
    return undefined;
  }

  const sections = [...passes.sections.values()];
  let extent = { origin: 0, size: 0 };
  try {
    extent = layOut(sections, passes.org);
  } catch (error) {
    if (!(error instanceof LayoutError)) throw error;
    diagnostics.report(error.problem, error.origin);
  }
  passes.begin(true);
  for (const statement of statements) if (!diagnostics.isFull) passes.run(statement);
  if (diagnostics.errorCount > 0) return undefined;

  const { origin, size } = extent;
  const placements = sections
    .map(({ contents, base, loadBase, nobits }) => ({
      section: contents,
      offset: loadBase.address - origin,
      address: base.address,
      nobits,
    }))
    .filter(({ nobits, offset }) => !nobits || offset >= size);
  const { bytes, spans, expansions } = buildImage(placements, size);
  const firstAddress = spans.at(0)?.offset === 0 ? spans[0].address : origin;
  const kind = job.kind ?? detectKind(bytes, firstAddress);
  return { kind, bytes, spans, expansions, symbols: programSymbols(passes, sections, origin) };
}
