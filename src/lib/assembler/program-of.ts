/** Makes a `Program` from a front end's output, with all that is needed to assemble it again. */
import type { Attempt, JobOptions } from './attempt';
import type { Program, ProgramInputs } from './program';
import type { SourceFile, Sources } from './sources';

/** What `valueOf` gives for each source file, by name. Files that give nothing are left out. */
function byFile(
  { opened }: Sources,
  valueOf: (file: SourceFile) => string | undefined,
): Record<string, string> {
  const entries = [...opened].map(([name, file]) => [name, valueOf(file)] as const);
  return Object.fromEntries(
    entries.filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
}

/** Whatever is empty is left out. */
function inputsOf(sources: Sources, { defines, kind }: JobOptions): ProgramInputs {
  const { opened, binaries } = sources;
  const { strings, includeDirs, fileNames } = sources.options;
  const inputs: ProgramInputs = {
    defines: { ...defines },
    kind,
    strings,
    includeDirs: includeDirs?.slice(),
    fileNames: fileNames?.filter((name) => opened.has(name) || binaries.has(name)),
    encoding: byFile(sources, ({ saved }) =>
      saved.encoding === 'utf-8' ? undefined : saved.encoding,
    ),
    binaries: Object.fromEntries(binaries),
    losslessTexts: byFile(sources, ({ saved, lossless }) =>
      lossless === saved.text ? undefined : lossless,
    ),
  };
  return Object.fromEntries(
    Object.entries(inputs).filter(([, value = {}]) => Object.keys(value).length > 0),
  );
}

/** The program that an attempt made, unless it had an error. */
export function programOf(
  { dialect, sources, diagnostics, output }: Attempt,
  options: JobOptions,
): Program | undefined {
  if (!output || diagnostics.errorCount > 0) return undefined;
  const { kind, bytes, spans, symbols } = output;
  const files = byFile(sources, ({ saved }) => saved.text);
  const program = { kind, bytes, spans, symbols, dialect, mainFile: options.main, files };
  const inputs = inputsOf(sources, options);
  return Object.keys(inputs).length > 0 ? { ...program, inputs } : program;
}
