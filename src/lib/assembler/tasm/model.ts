/** .MODEL and the simplified segment directives, each in terms of the full ones. */
import { fail } from '../diagnostics';
import type { Bits } from '../program';
import { readConstant } from './expression';
import { tasmText, keywordSet, type TasmToken } from './lexer';
import { hexLiteral } from './numbers';
import type { TasmDirective, Pass } from './pass';
import { moduleName } from './predefined';

export interface MemoryModel {
  name: string;
  bits: Bits;
  farCode: boolean;
  farData: boolean;
  farStack: boolean;
  language?: string;
  /** The segment that .CODE opens. */
  code: string;
}

export const LANGUAGE_TYPES = keywordSet(
  'c cpp pascal basic fortran prolog stdcall syscall nolanguage',
);
const MODELS = ['tiny', 'small', 'compact', 'medium', 'large', 'huge'];
const MODIFIERS = keywordSet('nearstack farstack use16 use32 dos os_dos');
/** These models are for modules that are linked with Borland's Pascal or C. */
const BORLAND_MODELS = keywordSet('tpascal tchuge');
const DEFAULT_STACK_SIZE = 1024;

function attributes(
  { bits }: MemoryModel,
  combine: string,
  className: string,
  alignment = bits === 16 ? 'word' : 'dword',
): string {
  return `${alignment} ${combine} use${bits} '${className}'`;
}

function modelOf(pass: Pass, keyword: TasmToken): MemoryModel {
  if (pass.model) return pass.model;
  pass.report({
    message: `${keyword.text} needs a memory model`,
    place: keyword,
    fix: 'Put .MODEL SMALL above it.',
  });
  return chooseModel(pass, ['small', 'use16']);
}

function chooseModel(pass: Pass, keys: string[]): MemoryModel {
  const has = (wanted: string): boolean => keys.includes(wanted);
  const name = MODELS.find(has) ?? 'small';
  const bits = has('use32') ? 32 : has('use16') ? 16 : pass.unstatedBits;
  const farCode = MODELS.indexOf(name) >= MODELS.indexOf('medium');
  const farData = /compact|large|huge/.test(name);
  const language = keys.find((key) => LANGUAGE_TYPES.has(key));
  const chosen: MemoryModel = {
    name,
    bits,
    farCode,
    farData,
    farStack: has('farstack'),
    language,
    code: farCode ? `${moduleName(pass)}_TEXT` : '_TEXT',
  };
  pass.model = chosen;
  const code = name === 'tiny' ? 'DGROUP' : chosen.code;
  const grouped = name === 'tiny' ? ['_TEXT', '_DATA'] : ['_DATA'];
  const assumed = [`cs:${code}`, 'ds:DGROUP', ...(chosen.farStack ? [] : ['ss:DGROUP'])];
  pass.generate([
    `${chosen.code} segment ${attributes(chosen, 'public', 'code')}`,
    'ends',
    `_DATA segment ${attributes(chosen, 'public', 'data')}`,
    'ends',
    `DGROUP group ${grouped.join(', ')}`,
    `assume ${assumed.join(', ')}`,
    `@code equ <${code}>`,
    '@data equ <DGROUP>',
    `@stack equ <${chosen.farStack ? 'STACK' : 'DGROUP'}>`,
    `@model = ${MODELS.indexOf(name) + 1}`,
    `@codesize = ${Number(farCode)}`,
    `@datasize = ${name === 'huge' ? 2 : Number(farData)}`,
  ]);
  return chosen;
}

const model: TasmDirective = (pass, { operands, keyword }) => {
  const written = operands.rest();
  const tokens = written.filter(({ key }) => key !== ',');
  const keys = tokens.map(({ key }) => key);
  if (pass.model) {
    const message = 'the memory model is already set, so this line is ignored';
    return pass.warn({ id: 'model-already-set', message, place: keyword });
  }
  if (keys.includes('flat')) {
    pass.incomplete = pass.ended = true;
    fail(
      '.MODEL FLAT makes a Windows or DOS-extender program, which is not supported',
      keyword,
      'Ringside runs DOS programs and boot sectors.',
    );
  }
  const { name, farCode } = chooseModel(pass, keys);
  // In `.MODEL LARGE name`, the name is that of a code segment which TASM leaves empty.
  const segmentName = farCode
    ? written[written.findIndex(({ key }) => key === name) + 1]
    : undefined;
  const isKnown = (key: string): boolean =>
    MODELS.includes(key) || LANGUAGE_TYPES.has(key) || MODIFIERS.has(key);
  const unknown = tokens.find((token) => token !== segmentName && !isKnown(token.key));
  const fix = 'Use TINY, SMALL, COMPACT, MEDIUM, LARGE or HUGE.';
  if (unknown && BORLAND_MODELS.has(unknown.key))
    fail(`the ${unknown.text.toUpperCase()} model is not supported`, unknown, fix);
  if (unknown) fail(`${unknown.text} is not a memory model`, unknown, fix);
  if (!keys.includes(name)) fail('this is not a memory model', keyword, fix);
};

function switchTo(pass: Pass, name: string, attributeText: string, grouped: boolean): void {
  pass.open.pop();
  pass.generate([`${name} segment ${attributeText}`, ...(grouped ? [`DGROUP group ${name}`] : [])]);
}

function nearData(name: string, className: string): TasmDirective {
  return (pass, { keyword }) =>
    switchTo(pass, name, attributes(modelOf(pass, keyword), 'public', className), true);
}

function farData(defaultName: string, alias: string): TasmDirective {
  return (pass, { keyword, operands }) => {
    const name = operands.done ? defaultName : operands.name().text;
    switchTo(pass, name, attributes(modelOf(pass, keyword), 'private', defaultName, 'para'), false);
    pass.generate([`${alias} equ <${name}>`]);
  };
}

const code: TasmDirective = (pass, { keyword, operands }) => {
  const chosen = modelOf(pass, keyword);
  const written = operands.done ? undefined : operands.name().text;
  const name = (chosen.farCode && written) || chosen.code;
  switchTo(pass, name, attributes(chosen, 'public', 'code'), false);
  if (chosen.farCode) pass.generate([`@code equ <${name}>`]);
};

/** The largest size that is asked for counts. Only in IDEAL mode does the stack segment stay open. */
const stack: TasmDirective = (pass, { keyword, operands }) => {
  const chosen = modelOf(pass, keyword);
  const size = operands.done ? DEFAULT_STACK_SIZE : readConstant(pass, operands);
  if (pass.ideal) pass.open.pop();
  pass.generate([`STACK segment ${attributes(chosen, 'stack', 'stack', 'para')}`]);
  const lacking = size - (pass.open.at(-1)?.section.size ?? 0);
  pass.generate([
    `db ${hexLiteral(size < 0 ? size : Math.max(0, lacking))} dup (?)`,
    ...(pass.ideal ? [] : ['ends']),
    ...(chosen.farStack ? [] : ['DGROUP group STACK']),
  ]);
};

/** Points DS at the data, and moves SS there too without moving the stack. */
const startup: TasmDirective = (pass, { keyword }) => {
  const { name, farStack } = modelOf(pass, keyword);
  if (name === 'tiny') pass.generate(['org 100h']);
  pass.generate(['@Startup:']);
  pass.entry = pass.here();
  if (name === 'tiny') return;
  pass.generate(['mov dx, DGROUP', 'mov ds, dx']);
  if (farStack) return;
  // Early 8088s take interrupts between loading SS and the next instruction.
  const move = ['mov ss, dx', 'add sp, bx'];
  pass.generate([
    'mov bx, ss',
    'sub bx, dx',
    'shl bx, 4',
    ...(pass.processor > 0 ? move : ['cli', ...move, 'sti']),
  ]);
};

const exit: TasmDirective = (pass, { operands }) => {
  const tokens = operands.rest();
  const status = tasmText(tokens);
  if (tokens[0]?.kind === 'number') pass.generate([`mov ax, 4c00h + (${status})`]);
  else pass.generate([...(status ? [`mov al, ${status}`] : []), 'mov ah, 4ch']);
  pass.generate(['int 21h']);
};

const SPELLINGS: [masm: string, ideal: string, TasmDirective][] = [
  ['.model', 'model', model],
  ['.code', 'codeseg', code],
  ['.data', 'dataseg', nearData('_DATA', 'data')],
  ['.data?', 'udataseg', nearData('_BSS', 'bss')],
  ['.const', 'const', nearData('CONST', 'data')],
  ['.fardata', 'fardata', farData('FAR_DATA', '@fardata')],
  ['.fardata?', 'ufardata', farData('FAR_BSS', '@fardata?')],
  ['.stack', 'stack', stack],
  ['.startup', 'startupcode', startup],
  ['.exit', 'exitcode', exit],
];

export const MODEL_DIRECTIVES: Record<string, TasmDirective> = Object.fromEntries(
  SPELLINGS.flatMap(([masm, ideal, directive]) => [
    [masm, directive],
    [ideal, directive],
  ]),
);
