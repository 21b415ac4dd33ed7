/** PROC and ENDP, with USES, arguments, locals and the frame that they need. */
import { fail, type LineOrigin, type SourceWarning } from '../diagnostics';
import { alignUp } from '../layout';
import { enforceLimit } from '../limits';
import { REGISTERS_BY_NAME } from '../registers';
import type { TasmCursor } from './cursor';
import { readConstant } from './expression';
import { keywordSet, type TasmToken } from './lexer';
import { LANGUAGE_TYPES } from './model';
import { hexLiteral } from './numbers';
import type { TasmDirective, Pass, TasmStatement } from './pass';
import { requireName } from './structures';
import type { Signature } from './symbols';
import { readType, typeNamed } from './type-names';
import { FAR, NEAR, typeOfSize, type DataType } from './types';

interface Variable {
  name: TasmToken;
  type: DataType;
  count: number;
  /** The bytes that it takes on the stack. */
  size: number;
}

export interface Procedure {
  name: TasmToken;
  origin: LineOrigin;
  far: boolean;
  signature: Signature;
  uses: string[];
  argumentBytes: number;
  localBytes: number;
  /** With no language, TASM leaves the frame to the programmer. */
  ownFrame: boolean;
  /** The prologue has been written. It waits for the last ARG, LOCAL or USES. */
  begun: boolean;
}

const IGNORED_ATTRIBUTES = keywordSet('public private export normal windows oddnear oddfar');
const PUSHES_LEFT_TO_RIGHT = keywordSet('pascal basic fortran');
const CALLER_CLEANS_UP = keywordSet('c cpp syscall prolog');

export const pushesLeftToRight = (language = ''): boolean => PUSHES_LEFT_TO_RIGHT.has(language);
export const callerCleansUp = (language = ''): boolean => CALLER_CLEANS_UP.has(language);

export const frameRegisters = (pass: Pass): [bp: string, sp: string] =>
  pass.bits === 16 ? ['bp', 'sp'] : ['ebp', 'esp'];

function current(pass: Pass, { keyword }: TasmStatement): Procedure {
  const procedure = pass.procedures.at(-1);
  if (procedure) return procedure;
  const message =
    keyword.key === 'local'
      ? 'LOCAL belongs at the start of a procedure or macro'
      : `${keyword.text.toUpperCase()} belongs at the start of a procedure`;
  return fail(message, keyword);
}

/** Reads `name[count]:type:count`. A single value takes whole stack slots. */
function readVariable(pass: Pass, operands: TasmCursor): Variable {
  const slot = pass.bits / 8;
  const name = operands.name();
  let count = 1;
  if (operands.accept('[')) {
    count = readConstant(pass, operands);
    operands.expect(']');
  }
  const isTyped = operands.accept(':') && !operands.accept('vararg');
  const type = isTyped ? readType(pass, operands) : typeOfSize(slot);
  if (operands.accept(':')) count *= readConstant(pass, operands);
  return { name, type, count, size: count === 1 ? alignUp(type.size, slot) : type.size * count };
}

function defineVariable(pass: Pass, { name, type, count }: Variable, offset: number): void {
  const base = REGISTERS_BY_NAME.get(frameRegisters(pass)[0]);
  const value = {
    number: offset,
    base,
    type,
    isAddress: true,
    extent: { count, size: type.size * count },
  };
  pass.define(name, { kind: 'value', value }, { scope: pass.symbols.procedure, redefinable: true });
}

/** `= name` after a list names the list's size. */
function defineTotal(pass: Pass, operands: TasmCursor, number: number): boolean {
  if (!operands.accept('=')) return false;
  pass.define(
    operands.name(),
    { kind: 'value', value: { number } },
    { scope: pass.symbols.procedure, redefinable: true },
  );
  return true;
}

function readArguments(pass: Pass, operands: TasmCursor, procedure: Procedure): void {
  const { signature, far } = procedure;
  const slot = pass.bits / 8;
  const read = (): Variable[] => operands.list(() => readVariable(pass, operands));
  const variables = operands.key() === 'returns' ? [] : read();
  signature.parameters.push(...variables.map(({ type }) => type));
  let offset = slot * (far ? 3 : 2) + procedure.argumentBytes;
  const lay = (list: Variable[]): void => {
    for (const variable of pushesLeftToRight(signature.language) ? list.toReversed() : list) {
      defineVariable(pass, variable, offset);
      offset += variable.size;
    }
  };
  lay(variables);
  procedure.argumentBytes += variables.reduce((sum, { size }) => sum + size, 0);
  defineTotal(pass, operands, procedure.argumentBytes);
  if (operands.accept('returns')) lay(read());
}

function readUses(pass: Pass, operands: TasmCursor, procedure: Procedure): void {
  do {
    const name = operands.name('register');
    if (!pass.register(name.key)) fail(`${name.text} is not a register`, name);
    procedure.uses.push(name.key);
    operands.accept(',');
  } while (pass.register(operands.key()));
}

const proc: TasmDirective = (pass, statement) => {
  const { operands, line } = statement;
  const name = requireName(statement);
  const signature: Signature = { language: pass.model?.language, parameters: [] };
  let type = pass.model?.farCode ? FAR : NEAR;
  for (; operands.key(1) !== ':'; operands.index++) {
    const key = operands.key();
    const distance = typeNamed(pass, key);
    if (distance?.distance) type = distance;
    else if (LANGUAGE_TYPES.has(key)) signature.language = key === 'nolanguage' ? undefined : key;
    else if (!IGNORED_ATTRIBUTES.has(key)) break;
  }
  const procedure: Procedure = {
    name,
    origin: line.origin,
    far: type.distance === 'far',
    signature,
    uses: [],
    argumentBytes: 0,
    localBytes: 0,
    ownFrame: false,
    begun: false,
  };
  enforceLimit('nesting', pass.procedures.push(procedure));
  pass.symbols.procedure = name.key;
  pass.defineHere(name, type, undefined, signature);
  operands.accept(',');
  if (operands.accept('uses')) readUses(pass, operands, procedure);
  if (!operands.done) readArguments(pass, operands, procedure);
};

const endp: TasmDirective = (pass, { name, keyword }) => {
  const closed = pass.procedures.pop() ?? fail('this ENDP has no PROC to close', keyword);
  pass.symbols.procedure = pass.procedures.at(-1)?.name.key ?? '';
  pass.symbols.lastLabel = closed.name.key;
  if (name && name.key !== closed.name.key) {
    pass.warn({
      id: 'endp-name-differs',
      subject: name.text,
      message: `this ENDP names ${name.text}, but it closes ${closed.name.text}`,
      place: name,
      fix: `Write ${closed.name.text} ENDP.`,
    });
  }
};

const local: TasmDirective = (pass, statement) => {
  const { operands } = statement;
  const procedure = current(pass, statement);
  operands.list(() => {
    const variable = readVariable(pass, operands);
    procedure.localBytes += variable.size;
    defineVariable(pass, variable, -procedure.localBytes);
  });
  procedure.ownFrame = defineTotal(pass, operands, procedure.localBytes) || procedure.ownFrame;
};

/** MASM builds a frame for locals even with no language. A program for TASM builds its own. */
function hasFrame({ signature, argumentBytes, localBytes, ownFrame }: Procedure): boolean {
  return signature.language ? argumentBytes + localBytes > 0 : localBytes > 0 && !ownFrame;
}

/** Writes the prologue, if the statement about to be assembled is the procedure's first. */
export function beginProcedure(pass: Pass, tokens: TasmToken[]): void {
  const procedure = pass.procedures.at(-1);
  if (!procedure || procedure.begun) return;
  procedure.begun = true;
  if (!pass.prologues) {
    procedure.uses = [];
    procedure.argumentBytes = procedure.localBytes = 0;
  }
  if (pass.needsTasm && !procedure.signature.language && procedure.uses.length > 0) {
    const problem: SourceWarning = {
      id: 'uses-without-language',
      severity: 'warning',
      message: 'in TASM, USES has no effect without a language',
      fix: 'Name one, as in PROC C USES ax.',
    };
    pass.reports.push({ problem, origin: procedure.origin });
    procedure.uses = [];
  }
  const { localBytes, uses, origin } = procedure;
  const [bp, sp] = frameRegisters(pass);
  const buildsFrame = tokens.some(
    ({ key }, at) => key === 'enter' || (key === 'push' && tokens[at + 1]?.key === bp),
  );
  procedure.ownFrame ||= buildsFrame || pass.needsTasm || procedure.argumentBytes > 0;
  if (hasFrame(procedure)) {
    const size = hexLiteral(localBytes);
    const byHand = [
      `push ${bp}`,
      `mov ${bp}, ${sp}`,
      ...(localBytes > 0 ? [`sub ${sp}, ${size}`] : []),
    ];
    pass.generate(pass.processor > 0 ? [`enter ${size}, 0`] : byHand, origin);
  }
  pass.generate(
    uses.map((register) => `push ${register}`),
    origin,
  );
}

/** Writes what a RET must do first, and says which return it is and how many bytes it removes. */
export function leaveProcedure(pass: Pass): { mnemonic: string; release: number } {
  const procedure = pass.procedures.at(-1);
  if (!procedure) return { mnemonic: 'ret', release: 0 };
  const { uses, far, signature, argumentBytes, localBytes } = procedure;
  const [bp, sp] = frameRegisters(pass);
  pass.generate(uses.toReversed().map((register) => `pop ${register}`));
  if (hasFrame(procedure)) {
    pass.generate(
      pass.processor > 0
        ? ['leave']
        : [...(localBytes > 0 ? [`mov ${sp}, ${bp}`] : []), `pop ${bp}`],
    );
  }
  const release = signature.language && !callerCleansUp(signature.language) ? argumentBytes : 0;
  return { mnemonic: far ? 'retf' : 'ret', release };
}

export const PROCEDURE_DIRECTIVES: Record<string, TasmDirective> = {
  proc,
  endp,
  local,
  arg: (pass, statement) => readArguments(pass, statement.operands, current(pass, statement)),
  uses: (pass, statement) => readUses(pass, statement.operands, current(pass, statement)),
};
