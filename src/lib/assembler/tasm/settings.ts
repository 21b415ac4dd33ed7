/** Directives about the assembly as a whole: modes, processors, other files and END. */
import { fail, SourceError, type LineOrigin } from '../diagnostics';
import { enforceLimit } from '../limits';
import type { SourceFile } from '../sources';
import { readConstant, readValue } from './expression';
import { keywordSet } from './lexer';
import { readTasmLines, textAfter, type TasmLine } from './lines';
import type { TasmDirective, Pass } from './pass';

const STEPS_TO_READ_A_TOKEN = 10;

export function cachedTasmLines(pass: Pass, file: SourceFile): TasmLine[] {
  const { files, job } = pass.unit;
  const reading = (origin: LineOrigin, tokensBefore: number): void => {
    job.diagnostics.at = origin;
    pass.spend(tokensBefore * STEPS_TO_READ_A_TOKEN);
  };
  const lines = files.get(file.name) ?? readTasmLines(file, reading);
  files.set(file.name, lines);
  return lines;
}

const include: TasmDirective = (pass, { line, keyword, operands }) => {
  const { place } = operands;
  operands.rest();
  const name = textAfter(line, keyword)
    .replace(/;.*/, '')
    .trim()
    .replace(/^["'<](.*)["'>]$/, '$1');
  const { sources } = pass.unit.job;
  pass.spend(100);
  const file =
    sources.open(name, line.origin.file) ?? sources.open(`${name}.asm`, line.origin.file);
  if (!file) {
    pass.incomplete = pass.ended = true;
    throw new SourceError({
      id: 'missing-file',
      message: `there is no file named ${name} to include`,
      place: { ...place, length: name.length },
      fix: 'Put it beside this file.',
    });
  }
  enforceLimit('includeDepth', ++pass.includeDepth);
  pass.unit.run(pass, cachedTasmLines(pass, file));
  pass.includeDepth--;
};

const end: TasmDirective = (pass, { operands }) => {
  pass.ended = true;
  if (operands.done) return;
  const { place } = operands;
  pass.symbols.procedure = '';
  pass.entry = readValue(pass, operands);
  if (!pass.entry.segment && !pass.entry.unknown)
    fail('END needs the label where the program starts', place);
};

const radix: TasmDirective = (pass, { operands }) => {
  const { place } = operands;
  pass.radix = 10;
  const chosen = readConstant(pass, operands);
  if (chosen < 2 || chosen > 16) fail('the radix must be from 2 to 16', place);
  pass.radix = chosen;
};

/** A name from another module is a mistake only if it is used and this program does not define it. */
const external: TasmDirective = (pass, { name, operands }) => {
  const tokens = operands.rest();
  const names = name
    ? [name]
    : tokens.filter((_, index) => /^[:[]$/.test(tokens[index + 1]?.key ?? ''));
  for (const { key } of names) pass.externals.add(key);
};

const option: TasmDirective = (pass, { operands }) => {
  const tokens = operands.rest();
  tokens.forEach((token, index) => {
    const value = tokens[index + 2]?.key;
    if (token.key === 'segment') pass.defaultBits = value === 'use16' ? 16 : 32;
    if (token.key === 'language' && pass.model) pass.model.language = value;
    if (token.key === 'prologue') pass.prologues = value !== 'none';
    const isCustom = /^(pro|epi)logue$/.test(token.key) && !/^(none|\w+def)$/.test(value ?? '');
    if (isCustom)
      fail(`OPTION ${token.text.toUpperCase()} with a macro of your own is not supported`, token);
  });
};

function each(names: string, directive: TasmDirective): Record<string, TasmDirective> {
  return Object.fromEntries([...keywordSet(names)].map((name) => [name, directive]));
}

/** A directive that MASM does not have. */
function tasmOnly(change: (pass: Pass) => unknown): TasmDirective {
  return (pass, { operands }) => {
    operands.rest();
    pass.needsTasm = true;
    change(pass);
  };
}

const PROCESSORS = ['8086', '186', '286', '386', '486', '586', '686'].flatMap((model, level) =>
  ['', 'p', 'c', 'n'].flatMap((variant): [string, TasmDirective][] => [
    [`.${model}${variant}`, (pass) => void (pass.processor = level)],
    [`p${model}${variant}`, tasmOnly((pass) => (pass.processor = level))],
  ]),
);

/**
 * These directives affect only the listing or the object file, or allow what is always allowed
 * here.
 */
const WITHOUT_EFFECT = `
  ?debug title subttl subtitle page name public publicdll includelib echo display version quirks masm51 nomasm51
  .list .nolist .xlist .listall .listif .nolistif .listmacro .listmacroall .nolistmacro .lall .sall .xall
  .cref .xcref .nocref .lfcond .sfcond .tfcond .8087 .287 .387 .487 .587 .no87 .mmx .k3d .xmm
  p8087 p287 p387 p487 p587 pno87 pmmx emul noemul multerrs nomulterrs largestack smallstack`;

function unsupported(describe: (directive: string) => string): TasmDirective {
  return (_, { keyword }) => fail(describe(keyword.text.toUpperCase()), keyword);
}

export const SETTING_DIRECTIVES: Record<string, TasmDirective> = {
  ...Object.fromEntries(PROCESSORS),
  ...each(WITHOUT_EFFECT, (_, { operands }) => void operands.rest()),
  ...each('extrn extern externdef global proto', external),
  ...each(
    'locals nolocals',
    tasmOnly(() => undefined),
  ),
  ...each(
    'comm',
    unsupported((name) => `${name} is not supported: it shares a variable between modules`),
  ),
  ...each(
    'table virtual tblinit tblinst tblptr procdesc proctype',
    unsupported(
      (name) => `${name} is not supported: it belongs to TASM's objects and procedure types`,
    ),
  ),
  ...each(
    'setfield getfield fastimul setflag maskflag testflag flipflag',
    unsupported((name) => `${name} is not supported: it is no instruction of the processor`),
  ),
  ...each(
    'pushstate popstate pushcontext popcontext',
    unsupported(
      (name) => `${name} is not supported: it saves or restores the assembler's settings`,
    ),
  ),
  include,
  end,
  radix,
  '.radix': radix,
  option,
  ideal: tasmOnly((pass) => (pass.ideal = true)),
  masm: tasmOnly((pass) => (pass.ideal = false)),
  jumps: tasmOnly((pass) => (pass.longJumps = true)),
  nojumps: tasmOnly((pass) => (pass.longJumps = false)),
  smart: tasmOnly((pass) => (pass.smart = true)),
  nosmart: tasmOnly((pass) => (pass.smart = false)),
  warn: tasmOnly((pass) => (pass.warnings = true)),
  nowarn: (pass, { operands }) =>
    void (pass.warnings = operands.rest().length > 0 && pass.warnings),
};
