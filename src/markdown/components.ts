import { ExpressionError } from '../lib/exercise/expression/error';
import { Expression } from '../lib/exercise/expression/expression';
import type { LessonMachine } from '../lib/ui/lesson/lesson-module';
import { FORMATS } from '../lib/x86/formats';
import { binary, hex } from '../lib/x86/hex';
import { ContentError, oneOf } from './content-error';
import { scriptLiteral, type PageDraft } from './draft';
import { highlight } from './highlight';
import { requireLines } from './links';
import { readPoint, sessionAt } from './machines';
import { checkProperties, type Tag } from './scan';

interface Usage {
  tag: Tag;
  draft: PageDraft;
  machine: () => LessonMachine;
}

interface ComponentRule {
  properties: string[];
  /** What the closing tag adds. A component with none is written `<Name />`. */
  close?: (usage: Usage) => void;
  open: (usage: Usage) => void;
}

/** Evaluates a tag's expression where its `at` or `after` says, or else at the program's end. */
function evaluate({ tag, machine }: Usage, source: string): { number: bigint; shown: string } {
  const { at, after } = tag.properties;
  if (at && after) throw new ContentError(tag, 'Give "at" or "after", not both.');
  const point = { ...readPoint(at ?? after ?? 'end', tag), after: after !== undefined };
  try {
    const expression = new Expression(source, { program: machine().program }).require('number');
    const session = sessionAt(machine(), point, tag);
    return { number: expression.number(session), shown: expression.show(session) };
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw new ContentError(tag, `In "${source}": ${error.message}`);
  }
}

function value(usage: Usage): void {
  const { tag, draft } = usage;
  const { of, format, digits = '1' } = tag.properties;
  if (!/^[1-9]\d?$/.test(digits)) throw new ContentError(tag, '"digits" must be from 1 to 99.');
  const { number, shown } = evaluate(usage, of);
  const formats = {
    hex: hex(number, Number(digits)),
    decimal: String(number),
    binary: binary(number, Number(digits)),
  };
  const names = ['hex', 'decimal', 'binary'] as const;
  const chosen = format ?? (tag.properties.digits && 'hex');
  const text = chosen ? formats[oneOf(chosen, names, 'format', tag)] : shown;
  draft.addInline(`<code>{${scriptLiteral(text)}}</code>`);
}

function bitFields(usage: Usage): void {
  const { tag, draft } = usage;
  const { value, of } = tag.properties;
  const ids = FORMATS.map(({ id }) => id);
  const { id, bits } = FORMATS[ids.indexOf(oneOf(tag.properties.format, ids, 'format', tag))];
  if (!value === !of) throw new ContentError(tag, 'Give either "value" or "of".');
  const digits = of ? hex(evaluate(usage, of).number) : value;
  if (!/^[\da-f]+$/i.test(digits) || BigInt(`0x${digits}`) >> BigInt(bits)) {
    throw new ContentError(tag, `"${digits}" is not hex digits that fit in ${bits} bits.`);
  }
  draft.addBlock(draft.open('BitFields', { format: id, value: digits }, '/>'));
}

function listing({ tag, draft, machine }: Usage): void {
  const { file, line, last } = requireLines(machine(), tag.properties.lines, tag);
  const { files, dialect } = machine().program;
  const lines = files[file].split('\n').slice(line - 1, last);
  const indent = Math.min(...lines.map((text) => text.search(/\S/)).filter((at) => at >= 0));
  const code = lines.map((text) => text.slice(indent)).join('\n');
  draft.addBlock(`{@html ${scriptLiteral(highlight(code, dialect, line))}}`);
}

function box(name: 'Note' | 'Recap', properties: string[]): ComponentRule {
  return {
    properties,
    open: ({ tag, draft }) => draft.addBlock(draft.open(name, tag.properties)),
    close: ({ draft }) => draft.addBlock(`</${name}>`),
  };
}

function inlineElement(name: string): ComponentRule {
  return {
    properties: [],
    open: ({ draft }) => draft.addInline(`<${name}>`),
    close: ({ draft }) => draft.addInline(`</${name}>`),
  };
}

/** Every tag that a page may use, except `<Machine>`, which divides the page. */
const RULES: Record<string, ComponentRule> = {
  Note: box('Note', ['title?']),
  Recap: box('Recap', []),
  Listing: { properties: ['lines'], open: listing },
  Value: { properties: ['of', 'at?', 'after?', 'format?', 'digits?'], open: value },
  BitFields: { properties: ['format', 'value?', 'of?', 'at?', 'after?'], open: bitFields },
  kbd: inlineElement('kbd'),
  sub: inlineElement('sub'),
  sup: inlineElement('sup'),
  br: { properties: [], open: ({ draft }) => draft.addInline('<br />') },
};

/** Checks a tag and adds it to the draft. `unclosed` holds the tags that are open at this place. */
export function addComponent(usage: Usage, unclosed: Tag[]): void {
  const { tag } = usage;
  const rule = RULES[oneOf(tag.name, ['Machine', ...Object.keys(RULES)], 'component', tag)];
  if (tag.form === 'close') {
    if (unclosed.pop()?.name === tag.name) return rule.close?.(usage);
    throw new ContentError(tag, `</${tag.name}> does not close the last tag that was opened.`);
  }
  checkProperties(tag, rule.properties);
  if (rule.close && tag.form === 'empty') {
    throw new ContentError(tag, `Put text between <${tag.name}> and </${tag.name}>.`);
  }
  if (!rule.close && tag.form === 'open') throw new ContentError(tag, 'End this tag with "/>".');
  if (rule.close) unclosed.push(tag);
  rule.open(usage);
}
