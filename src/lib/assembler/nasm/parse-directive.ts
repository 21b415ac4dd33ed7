/** Parses directives, and the forms that NASM supplies as standard macros: STRUC, ALIGN and so on. */
import { fail, type ColumnRange } from '../diagnostics';
import type { NasmCursor } from './cursor';
import type { NasmExpected } from './expected';
import { numberExpression, parseExpression, type NasmExpression } from './expression';
import { nasmText, type NasmToken } from './lexer';
import type { NasmParser } from './parser';
import { SMART_ALIGN_MODES } from './smart-align';
import type { StatementBody, SectionBody } from './statement';

/** `primitive` says that the directive was written in square brackets, as in `[section .text]`. */
type Directive = (
  parser: NasmParser,
  cursor: NasmCursor,
  place: ColumnRange,
  primitive: boolean,
) => void;

const HERE: NasmExpression = { kind: '$' };
const ZERO_BYTE: StatementBody = {
  kind: 'data',
  items: [{ kind: 'bytes', bytes: [0] }],
  isPadding: true,
};
const NOP_BYTE: StatementBody = {
  kind: 'data',
  items: [{ kind: 'bytes', bytes: [0x90] }],
  isPadding: true,
};
const RESERVED_BYTE: StatementBody = { kind: 'data', items: [{ kind: 'reserve', size: 1 }] };
const EARLY_PROCESSORS = ['8086', '186', '286'];
const LATER_PROCESSORS =
  /^([3-6]86|pentium|p[2-4]|ppro|pentiumpro|katmai|willamette|prescott|x64|x86-64|ia-?64|itanium|any|all|default)$/;

function operation(
  left: NasmExpression,
  operator: string,
  right: NasmExpression,
  place: ColumnRange,
): NasmExpression {
  return { kind: 'binary', operator, left, right, place };
}

function parseWhole(parser: NasmParser, cursor: NasmCursor): NasmExpression {
  const expression = parseExpression(cursor, parser);
  cursor.expectEnd();
  return expression;
}

/** Tokens up to the next white space: a section's name may hold any signs. */
function unspaced(cursor: NasmCursor, wanted: NasmExpected): string {
  let text = cursor.next(wanted).text;
  while (cursor.peek()?.spaced === false) text += cursor.next(wanted).text;
  return text;
}

function parseName(cursor: NasmCursor, wanted: NasmExpected): NasmToken {
  if (cursor.word() === '') cursor.unexpected(wanted);
  return cursor.next(wanted);
}

const section: Directive = (parser, cursor, place, primitive) => {
  const body: SectionBody = {
    kind: 'section',
    name: unspaced(cursor, 'section-name'),
    attributes: [],
  };
  while (!cursor.atEnd) {
    const token = cursor.next('attribute');
    const name = token.text.toLowerCase();
    if (!cursor.accept('=')) body.attributes.push({ name, place: token });
    else {
      const value = name.endsWith('follows')
        ? unspaced(cursor, 'other-section-name')
        : parseExpression(cursor, parser);
      body.attributes.push({ name, value, place: token });
    }
  }
  if (!primitive) parser.rememberSection({ ...body, attributes: [] }, `[section ${body.name}]`);
  parser.add({ body, place });
};

const absolute: Directive = (parser, cursor, place, primitive) => {
  const text = `[absolute ${nasmText(cursor.tokens.slice(cursor.at))}]`;
  const body: StatementBody = { kind: 'absolute', expression: parseWhole(parser, cursor) };
  if (!primitive) parser.rememberSection(body, text);
  parser.add({ body, place });
};

function setBits(parser: NasmParser, bits: string, place: ColumnRange): void {
  if (bits === '64') {
    parser.stop({
      message: '64-bit code is not supported',
      fix: 'This processor has 16-bit and 32-bit modes only.',
      place,
    });
  } else if (bits === '16' || bits === '32') parser.bits = bits === '16' ? 16 : 32;
  else fail('bits must be 16 or 32', place);
}

const cpu: Directive = (parser, cursor, place) => {
  const name = unspaced(cursor, 'processor-name').toLowerCase();
  if (!EARLY_PROCESSORS.includes(name) && !LATER_PROCESSORS.test(name)) {
    fail(
      `${name} is not the name of a processor`,
      place,
      'Write 8086, 186, 286, 386, 486, 586 or 686.',
    );
  }
  parser.before386 = EARLY_PROCESSORS.includes(name);
};

const float: Directive = (parser, cursor) => {
  do {
    const word = cursor.word();
    if (word === 'near' || word === 'up' || word === 'down' || word === 'zero')
      parser.float.rounding = word;
    else if (word === 'daz' || word === 'nodaz') parser.float.flushDenormals = word === 'daz';
    else if (word === 'default') parser.float = { rounding: 'near', flushDenormals: false };
    else cursor.unexpected('float-option');
    cursor.at++;
  } while (cursor.accept(','));
};

const external: Directive = (parser, cursor) => {
  for (const token of cursor.rest()) {
    if (token.kind === 'name') parser.externals.add(parser.symbols.named(token.text));
  }
};

const struc: Directive = (parser, cursor, place) => {
  const label = parser.symbols.label(parseName(cursor, 'structure-name').text);
  const expression = cursor.accept(',') ? parseWhole(parser, cursor) : numberExpression(0n);
  cursor.expectEnd();
  parser.structures.push({ symbol: label, origin: parser.origin, place });
  parser.add({ body: { kind: 'absolute', expression }, place });
  parser.add({ label, place });
};

const endstruc: Directive = (parser, _cursor, place) => {
  const open = parser.structures.at(-1);
  if (!open || open.start) fail('this endstruc has no struc before it', place);
  parser.structures.pop();
  const expression = operation(HERE, '-', { kind: 'symbol', symbol: open.symbol, place }, place);
  parser.add({
    label: parser.symbols.named(`${open.symbol.name}_size`),
    body: { kind: 'equ', expression },
    place,
  });
  parser.add({ body: parser.userSection, place });
};

const istruc: Directive = (parser, cursor, place) => {
  const symbol = parser.symbols.named(parseName(cursor, 'structure-name').text);
  const start = parser.hiddenLabel();
  parser.structures.push({ symbol, start, origin: parser.origin, place });
  parser.add({ label: start, place });
};

/** Pads an ISTRUC with zeros. `offset` says how far, given the structure's symbol and name. */
function padInstance(
  parser: NasmParser,
  filler: 'at' | 'iend',
  place: ColumnRange,
  offset: (structure: NasmExpression, name: string) => NasmExpression,
): void {
  const open = parser.structures.at(-1);
  if (!open?.start) fail(`this ${filler} has no istruc before it`, place);
  const filled = operation(HERE, '-', { kind: 'symbol', symbol: open.start, place }, place);
  const wanted = offset({ kind: 'symbol', symbol: open.symbol, place }, open.symbol.name);
  parser.add({ times: operation(wanted, '-', filled, place), filler, body: ZERO_BYTE, place });
}

const at: Directive = (parser, cursor, place) => {
  padInstance(parser, 'at', place, (structure, name) => {
    const { symbols } = parser;
    const { scope } = symbols;
    symbols.scope = name;
    const field = parseExpression(cursor, parser);
    symbols.scope = scope;
    if (field.kind === 'symbol') parser.field = field.symbol;
    return operation(field, '-', structure, place);
  });
  if (cursor.accept(',')) parser.parseStatement(cursor);
  else cursor.expectEnd();
};

const iend: Directive = (parser, _cursor, place) => {
  padInstance(parser, 'iend', place, (_, name) => ({
    kind: 'symbol',
    symbol: parser.symbols.named(`${name}_size`),
    place,
  }));
  parser.structures.pop();
};

function alignWith(defaultFill: StatementBody): Directive {
  return (parser, cursor, place) => {
    const boundary = parseExpression(cursor, parser);
    if (parser.alignsSection)
      parser.add({ body: { kind: 'sectalign', expression: boundary }, place });
    const past = operation(operation(HERE, '-', { kind: '$$' }, place), '%', boundary, place);
    const times = operation(operation(boundary, '-', past, place), '%', boundary, place);
    if (cursor.accept(',')) {
      const body = parser.parseBody(cursor);
      parser.add({ times, filler: 'align', body, place });
      return;
    }
    cursor.expectEnd();
    const smart = defaultFill === NOP_BYTE && parser.usesSmartAlign();
    if (smart)
      parser.add({ body: { kind: 'smart-align', count: times, ...parser.alignMode }, place });
    else parser.add({ times, filler: 'align', body: defaultFill, place });
  };
}

const sectalign: Directive = (parser, cursor, place) => {
  const word = cursor.word();
  if (word === 'on' || word === 'off') parser.alignsSection = word === 'on';
  else parser.add({ body: { kind: 'sectalign', expression: parseWhole(parser, cursor) }, place });
};

const alignmode: Directive = (parser, cursor) => {
  const mode = cursor.word();
  const known = SMART_ALIGN_MODES.get(mode) ?? cursor.unexpected('align-mode');
  cursor.at++;
  const threshold = cursor.accept(',') ? cursor.next('jump-threshold').text : known.jumpOver;
  parser.alignMode = { mode, jumpOver: Number(threshold) >= 0 ? Number(threshold) : Infinity };
};

const ignored: Directive = () => undefined;

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map(
  Object.entries<Directive>({
    section,
    segment: section,
    absolute,
    org: (parser, cursor, place) =>
      parser.add({ body: { kind: 'org', expression: parseWhole(parser, cursor) }, place }),
    bits: (parser, cursor, place) => setBits(parser, nasmText(cursor.rest()), place),
    use16: (parser, _, place) => setBits(parser, '16', place),
    use32: (parser, _, place) => setBits(parser, '32', place),
    use64: (parser, _, place) => setBits(parser, '64', place),
    cpu,
    float,
    extern: external,
    required: external,
    common: (_parser, _cursor, place) =>
      fail(
        'common needs a linker, and a flat binary has none',
        place,
        'Reserve the space with resb.',
      ),
    global: ignored,
    static: ignored,
    default: ignored,
    struc,
    endstruc,
    istruc,
    at,
    iend,
    align: alignWith(NOP_BYTE),
    alignb: alignWith(RESERVED_BYTE),
    sectalign,
    alignmode,
  }),
);

/**
 * These directives change only messages, listings and map files, and exist only in square brackets.
 */
export const BRACKETED_ONLY = new Set(['map', 'list', 'warning', 'pragma', 'debug']);
