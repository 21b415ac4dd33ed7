/** Tells what kind of statement each line is, and hands it to the part that assembles it. */
import { fail, SourceError } from '../diagnostics';
import { enforceLimit } from '../limits';
import { fixForName, nearestName } from '../spelling';
import { CALL_DIRECTIVES } from './calls';
import { ERROR_DIRECTIVES, followConditional } from './conditionals';
import { CONTROL_FLOW_DIRECTIVES } from './control-flow';
import { TasmCursor } from './cursor';
import { EQUATE_DIRECTIVES } from './equates';
import { assembleInstruction, instructionNames, isTasmInstruction } from './instructions';
import { keywordSet, type TasmToken } from './lexer';
import { LineReader, makeLine, textAfter, type TasmLine } from './lines';
import { expandTokens, substituteTextMacros } from './macro-text';
import { callMacro, MACRO_DIRECTIVES } from './macros';
import { MODEL_DIRECTIVES } from './model';
import type { TasmDirective, Pass, TasmStatement } from './pass';
import { beginProcedure, PROCEDURE_DIRECTIVES } from './procedures';
import { SEGMENT_DIRECTIVES } from './segment-directives';
import { SETTING_DIRECTIVES } from './settings';
import { defineData, defineLabel, TYPE_DIRECTIVES } from './structures';
import type { Macro } from './symbols';
import { typeNamed } from './type-names';
import { DATA_DIRECTIVES, NEAR } from './types';

const READS_TEXT = new Map(
  Object.entries({ ...MACRO_DIRECTIVES, ...EQUATE_DIRECTIVES, ...ERROR_DIRECTIVES }),
);
const DIRECTIVES = new Map<string, TasmDirective>([
  ...READS_TEXT,
  ...Object.entries({
    ...SETTING_DIRECTIVES,
    ...SEGMENT_DIRECTIVES,
    ...MODEL_DIRECTIVES,
    ...TYPE_DIRECTIVES,
    ...PROCEDURE_DIRECTIVES,
    ...CALL_DIRECTIVES,
    ...CONTROL_FLOW_DIRECTIVES,
  }),
  ...[...DATA_DIRECTIVES].map(([key, type]): [string, TasmDirective] => [
    key,
    (pass, statement) => defineData(pass, statement, type),
  ]),
]);

/** The name comes before these in MASM mode and after them in IDEAL mode. Either order is taken. */
const NAMED_EITHER_WAY = keywordSet(
  'segment ends proc endp struc struct union macro label group record enum typedef',
);
const NAMED_FIRST = keywordSet(
  `${[...Object.keys(EQUATE_DIRECTIVES), ...DATA_DIRECTIVES.keys()].join(' ')} proto`,
);
/** What follows these may look like a directive: `include macro.inc`, `option proc:private`. */
const NEVER_A_NAME = keywordSet(
  'include includelib option public extrn extern global assume purge',
);
/** The operands of these directives are not expressions, so text macros in them are not replaced. */
const KEEPS_NAMES = keywordSet('include local arg title subttl subtitle name echo display');
/** Directives that may stand between PROC and the first instruction. */
const BEFORE_PROLOGUE = keywordSet(
  'local arg uses assume equ = textequ locals option macro public endp',
);
const MOST_HINTS = 60;
const STEPS_IN_A_LINE = 24;
const STEPS_IN_A_TOKEN = 3;

/** Every word that starts a statement. */
function keywordNames(): string[] {
  return [...instructionNames(), ...DIRECTIVES.keys()];
}

/** A macro may take an instruction's name, but only from its definition onwards. */
function macroNamed(pass: Pass, key: string): Macro | undefined {
  const { symbols } = pass;
  const meaning = (
    symbols.definitions.get(key) ??
    (isTasmInstruction(key) || DIRECTIVES.has(key) ? undefined : symbols.find(key))
  )?.meaning;
  return meaning?.kind === 'macro' ? meaning.macro : undefined;
}

/**
 * Whether the first word is a name being defined by the second, as in `str db 'a'` but not `jmp
 * label`.
 */
function startsWithName(
  pass: Pass,
  [first, second, third, fourth]: (TasmToken | undefined)[],
): boolean {
  if (first?.kind !== 'name' || second?.kind === 'number' || !second) return false;
  if (NEVER_A_NAME.has(first.key) && !DATA_DIRECTIVES.has(second.key)) return false;
  const isMacro = macroNamed(pass, first.key) !== undefined;
  if (isMacro || first.key === 'title' || first.key === 'echo') {
    return second.key === 'macro' || (!isMacro && NAMED_FIRST.has(second.key));
  }
  const isReserved = isTasmInstruction(first.key) || DIRECTIVES.has(first.key);
  if (NAMED_FIRST.has(second.key))
    return !isReserved || (third !== undefined && third.key !== ',') || second.key === '=';
  if (NAMED_EITHER_WAY.has(second.key)) {
    if (!isReserved) return true;
    const isOperand = pass.symbols.find(second.key) ?? pass.symbols.findFields(second.key);
    return !isOperand && third?.key !== 'ptr' && !(pass.ideal && NAMED_EITHER_WAY.has(first.key));
  }
  const type = second.kind === 'name' ? typeNamed(pass, second.key) : undefined;
  if (!type || type.distance) return false;
  if (!isReserved) return typeNamed(pass, first.key) === undefined;
  const isData =
    third && (/^[<{?]$/.test(third.key) || third.kind === 'string' || fourth?.key === 'dup');
  return (
    isData === true && !type.bitFields && !DATA_DIRECTIVES.has(first.key) && first.key !== 'push'
  );
}

function defineCodeLabel(pass: Pass, token: TasmToken, isGlobal: boolean): void {
  const { symbols } = pass;
  if (token.kind !== 'name')
    fail(`${token.text} cannot be a label`, token, 'A name starts with a letter, _, @, $ or ?.');
  const name = token.key === '@@' ? { ...token, key: `??@${++pass.anonymousLabels}` } : token;
  const isOwn = name.key.startsWith('??');
  if (!isOwn && !name.key.startsWith('@@')) symbols.lastLabel = name.key;
  defineLabel(
    pass,
    name,
    NEAR,
    isGlobal || isOwn ? undefined : symbols.scopeOf(name.key) || undefined,
  );
}

/** Defines the labels at the start of a line, and returns what follows them. */
function afterLabels(pass: Pass, tokens: TasmToken[]): TasmToken[] {
  let at = 0;
  while (tokens[at + 1]?.key === ':' && tokens[at].kind !== 'sign') {
    const label = tokens[at];
    const isGlobal = tokens[at + 2]?.key === ':';
    at += isGlobal ? 3 : 2;
    beginProcedure(pass, tokens.slice(at));
    if (pass.register(label.key)?.class === 'segment' && isTasmInstruction(tokens[at]?.key ?? '')) {
      return [{ ...label, key: `seg${label.key}` }, ...tokens.slice(at)];
    }
    defineCodeLabel(pass, label, isGlobal);
  }
  return at === 0 ? tokens : tokens.slice(at);
}

function refuseStatement(pass: Pass, [first, second]: TasmToken[]): never {
  pass.failed.add(first.key);
  if (first.kind !== 'name') {
    const fix =
      first.key === '/' || first.key === '#'
        ? 'A comment starts with a semicolon.'
        : first.kind === 'sign'
          ? undefined
          : 'Data needs a directive such as DB before it.';
    fail(`a line cannot start with ${first.text}`, first, fix);
  }
  // Finding a likely spelling is slow, so only the first few errors get one.
  if (++pass.unit.hintsSought > MOST_HINTS || pass.unit.job.diagnostics.isTrial)
    fail(`${first.text} is not an instruction, a directive or a macro`, first);
  const known = [...keywordNames(), ...pass.symbols.definitions.keys()];
  const isSecondAtFault =
    second?.kind === 'name' &&
    !pass.register(second.key) &&
    !pass.symbols.find(second.key) &&
    (nearestName(second.key, NAMED_EITHER_WAY) !== undefined ||
      !fixForName(first.key, keywordNames()));
  if (isSecondAtFault && !isTasmInstruction(second.key)) {
    fail(
      `${second.text} is not a directive or the name of a structure`,
      second,
      fixForName(second.key, known),
    );
  }
  const wantsColon = !second || isTasmInstruction(second.key);
  const guess = fixForName(first.key, known);
  const fix =
    wantsColon && (second || !guess) ? `If it is a label, it needs a colon: ${first.text}:` : guess;
  return fail(`${first.text} is not an instruction, a directive or a macro`, first, fix);
}

function runDirective(pass: Pass, directive: TasmDirective, statement: TasmStatement): void {
  if (!BEFORE_PROLOGUE.has(statement.keyword.key)) beginProcedure(pass, []);
  try {
    directive(pass, statement);
  } catch (error) {
    if (statement.name) pass.failed.add(statement.name.key);
    throw error;
  }
  statement.operands.expectEnd();
}

function assembleStatement(pass: Pass, line: TasmLine, reader: LineReader): void {
  let tokens = afterLabels(pass, line.tokens);
  if (tokens.length === 0 || (tokens[0].key === ':' && pass.macroDepth > 0)) return;
  let isNamed = startsWithName(pass, tokens);
  const head = tokens[isNamed ? 1 : 0];
  const macro = isNamed || line.generated ? undefined : macroNamed(pass, head.key);
  if (macro) return callMacro(pass, macro, head, line);
  if (tokens !== line.tokens && followConditional(pass, { ...line, tokens }, reader)) return;
  if (!READS_TEXT.has(head.key) && !KEEPS_NAMES.has(head.key) && !line.generated) {
    const expanded = expandTokens(pass, tokens);
    if (expanded.length === 0) return;
    const alias = expanded === tokens || isNamed ? undefined : macroNamed(pass, expanded[0].key);
    if (alias) return callMacro(pass, alias, head, line);
    if (expanded !== tokens) isNamed = startsWithName(pass, (tokens = expanded));
  }

  const keyword = tokens[isNamed ? 1 : 0];
  const operands = new TasmCursor(tokens, isNamed ? 2 : 1);
  if (!isNamed && isTasmInstruction(keyword.key)) {
    beginProcedure(pass, tokens);
    return assembleInstruction(pass, new TasmCursor(tokens));
  }
  const nameFollows =
    !isNamed && NAMED_EITHER_WAY.has(keyword.key) && operands.peek()?.kind === 'name';
  const statement = {
    name: isNamed ? tokens[0] : nameFollows ? operands.name() : undefined,
    keyword,
    operands,
    line,
    reader,
  };
  const directive = DIRECTIVES.get(keyword.key);
  if (directive) return runDirective(pass, directive, statement);
  const type = typeNamed(pass, keyword.key);
  if (!type || type.distance) refuseStatement(pass, tokens);
  runDirective(pass, () => defineData(pass, statement, type), statement);
}

/**
 * `%LIST` and the like affect only TASM's listing. Any other `%` asks for text macros to be
 * replaced.
 */
const LISTING_CONTROLS = keywordSet(`
  bin conds cref crefall crefref crefuref ctls depth incl linum list macs newpage noconds nocref noctls noincl
  nolist nomacs nosyms notrunc out pagesize pcnt poplctl pushlctl subttl syms tabsize text title trunc`);

function assembleLine(pass: Pass, written: TasmLine, reader: LineReader): void {
  let line = written;
  const [first, second] = line.tokens as (TasmToken | undefined)[];
  if (first?.key === '%') {
    if (LISTING_CONTROLS.has(second?.key ?? '')) return;
    const text = textAfter(line, first);
    line = makeLine(reader.isSkipping ? text : substituteTextMacros(pass, text), line.origin);
    pass.spend(line.text.length);
  }
  if (!followConditional(pass, line, reader) && !reader.isSkipping)
    assembleStatement(pass, line, reader);
}

/** Assembles lines one by one. A mistake ends only its own line. */
export function runLines(pass: Pass, lines: TasmLine[]): void {
  const reader = new LineReader(lines);
  const { diagnostics } = pass.unit.job;
  const caller = pass.line;
  const enter = (line: TasmLine): void => {
    pass.line = line;
    diagnostics.at = line.origin;
  };
  for (let line = reader.next(); line && !pass.ended && !pass.exiting; line = reader.next()) {
    enter(line);
    pass.spend(STEPS_IN_A_LINE + line.tokens.length * STEPS_IN_A_TOKEN);
    enforceLimit('nesting', reader.conditions.length);
    try {
      assembleLine(pass, line, reader);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      pass.spend(STEPS_IN_A_LINE * 10);
      enter(line);
      pass.report(error.problem);
    }
  }
  const unclosed = pass.exiting || pass.incomplete ? undefined : reader.conditions.at(-1);
  if (unclosed) {
    enter(unclosed.line);
    pass.incomplete = reader.isSkipping;
    const severity = reader.isSkipping ? 'error' : 'warning';
    pass.report({
      id: 'unclosed-if',
      severity,
      message: 'this IF has no ENDIF',
      place: unclosed.line.tokens[0],
    });
  }
  enter(caller);
}
