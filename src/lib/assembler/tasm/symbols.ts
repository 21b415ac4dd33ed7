import { fail, outermost, type LineOrigin } from '../diagnostics';
import type { TasmToken } from './lexer';
import type { TasmLine } from './lines';
import type { SegmentFrame } from './segments';
import type { BitField, DataType, StructureField } from './types';
import type { TasmValue } from './value';

export interface TasmMacroParameter {
  name: string;
  required?: boolean;
  /** It takes all the remaining arguments. */
  rest?: boolean;
  fallback?: string;
}

export interface Macro {
  name: string;
  parameters: TasmMacroParameter[];
  body: TasmLine[];
}

/** How INVOKE and CALL pass arguments to a procedure. */
export interface Signature {
  language?: string;
  parameters: DataType[];
}

export type SymbolMeaning =
  | { kind: 'value'; value: TasmValue; bitField?: BitField; signature?: Signature }
  | { kind: 'text'; text: string }
  | { kind: 'macro'; macro: Macro }
  | { kind: 'type'; type: DataType }
  | { kind: 'frame'; frame: SegmentFrame };

export interface SymbolDefinition {
  name: string;
  meaning: SymbolMeaning;
  origin: LineOrigin;
  /** The pass that made it. */
  pass: number;
  /** It was made with `=`, or is text or a macro, so it may be defined again. */
  redefinable?: boolean;
  /** It belongs to a procedure. Other code sees it too, unless another procedure has one as well. */
  scope?: string;
  ambiguous?: boolean;
}

function sameType(a?: DataType, b?: DataType): boolean {
  return a === b || (a?.name === b?.name && a?.size === b?.size);
}

function sameValue(a: TasmValue, b: TasmValue): boolean {
  return (
    a.number === b.number &&
    a.segment === b.segment &&
    a.unknown === b.unknown &&
    a.extent?.size === b.extent?.size &&
    sameType(a.type, b.type)
  );
}

function sameMeaning(a: SymbolMeaning, b: SymbolMeaning): boolean {
  if (a.kind === 'value' && b.kind === 'value') return sameValue(a.value, b.value);
  if (a.kind === 'text' && b.kind === 'text') return a.text === b.text;
  if (a.kind === 'type' && b.kind === 'type') return sameType(a.type, b.type);
  return a.kind === b.kind;
}

/** The names of one pass. A name that is not defined yet has its meaning from the pass before. */
export class TasmSymbolTable {
  readonly definitions = new Map<string, SymbolDefinition>();
  /** In MASM mode a field's name is known everywhere. Several structures may use one name. */
  readonly fields = new Map<string, StructureField[]>();
  /** The procedure being assembled. */
  procedure = '';
  /** Outside procedures, `@@` labels are local to the code between this label and the next. */
  lastLabel = '';
  /** Names that have been text macros, or local to a procedure, in any pass. Most never are. */
  private readonly textNames: Set<string>;
  private readonly localNames: Set<string>;
  private readonly earlier?: Pick<TasmSymbolTable, 'definitions' | 'fields'>;

  constructor(
    readonly pass: number,
    earlier?: TasmSymbolTable,
  ) {
    this.earlier = earlier && { definitions: earlier.definitions, fields: earlier.fields };
    this.textNames = earlier?.textNames ?? new Set();
    this.localNames = earlier?.localNames ?? new Set();
  }

  /** The scope that a label of this name would belong to, or an empty string for the program. */
  scopeOf(key: string): string {
    return this.procedure || (key.startsWith('@@') ? `:${this.lastLabel}` : '');
  }

  find(key: string): SymbolDefinition | undefined {
    const scope = this.localNames.has(key) ? this.scopeOf(key) : '';
    const local = scope === '' ? undefined : this.entry(`${scope} ${key}`);
    return local ?? this.entry(key);
  }

  /** What a text macro stands for. */
  findText(key: string): string | undefined {
    const meaning = this.textNames.has(key) ? this.find(key)?.meaning : undefined;
    return meaning?.kind === 'text' ? meaning.text : undefined;
  }

  /** Only what has been defined above this line, as IFDEF sees it. */
  findAbove(key: string): SymbolDefinition | undefined {
    return this.definitions.get(`${this.scopeOf(key)} ${key}`) ?? this.definitions.get(key);
  }

  findFields(key: string): StructureField[] | undefined {
    return this.fields.get(key) ?? this.earlier?.fields.get(key);
  }

  private entry(key: string): SymbolDefinition | undefined {
    return this.definitions.get(key) ?? this.earlier?.definitions.get(key);
  }

  define(token: TasmToken, definition: SymbolDefinition): void {
    const { scope } = definition;
    const key = scope ? `${scope} ${token.key}` : token.key;
    const old = this.definitions.get(key);
    if (old && old.scope === scope) this.checkRedefinition(token, old, definition);
    this.definitions.set(key, definition);
    if (definition.meaning.kind === 'text') this.textNames.add(token.key);
    if (!scope) return;
    this.localNames.add(token.key);
    const outside = this.definitions.get(token.key);
    if (outside && !outside.scope) return;
    const ambiguous = outside !== undefined && !definition.redefinable;
    this.definitions.set(token.key, ambiguous ? { ...definition, ambiguous } : definition);
  }

  private checkRedefinition(
    token: TasmToken,
    old: SymbolDefinition,
    { meaning, redefinable }: SymbolDefinition,
  ): void {
    if (old.redefinable && (redefinable || old.meaning.kind === 'text')) return;
    const isRepeatable = meaning.kind === 'value' || meaning.kind === 'type';
    if (isRepeatable && sameMeaning(old.meaning, meaning)) return;
    const { file, line } = outermost(old.origin);
    const isLabel = meaning.kind === 'value' && meaning.value.isAddress;
    const fix =
      isLabel && old.origin.expansion
        ? `Each use of the macro defines it again: put LOCAL ${token.text} on the macro's first line.`
        : isLabel || meaning.kind !== 'value'
          ? 'Give one of them another name. Upper and lower case count as the same.'
          : 'To change a constant, define it with = each time.';
    fail(`${token.text} is already defined, on line ${line} of ${file}`, token, fix);
  }

  /** The first name whose meaning differs from its meaning in the pass before. */
  firstChange(): SymbolDefinition | undefined {
    for (const [key, definition] of this.definitions) {
      const old = this.earlier?.definitions.get(key);
      if (!old || !sameMeaning(old.meaning, definition.meaning)) return definition;
    }
    for (const [key, old] of this.earlier?.definitions ?? []) {
      if (!this.definitions.has(key)) return old;
    }
    return undefined;
  }
}
