import { ContentError, type ContentLine } from './content-error';

export interface Tag extends ContentLine {
  kind: 'tag';
  name: string;
  form: 'open' | 'close' | 'empty';
  /** A property with no value holds the empty string. */
  properties: Record<string, string>;
}

export interface Fence extends ContentLine {
  kind: 'fence';
  /** The words after the opening backticks. */
  info: string[];
  body: string;
  indent: string;
}

export interface ProsePiece extends ContentLine {
  kind: 'prose';
  text: string;
}

export type PagePiece = Tag | Fence | ProsePiece;

const FENCE_START = /^(?<indent>[ \t]*)(?<ticks>`{3,}|~{3,})(?<info>[^`\n]*)$/;
const CODE_SPAN = /(?<run>`+)(?!`)(?:[^\n]|\n(?!\n))*?(?<!`)\k<run>(?!`)/;
const ESCAPE_OR_URL = /\\[^\n]|<https?:[^\s>]*>/;
const COMMENT = /(?<comment><!--[^]*?-->)/;
const TAG_START = /(?<tag><\/?[A-Za-z])/;
const NEXT = [FENCE_START, CODE_SPAN, ESCAPE_OR_URL, COMMENT, TAG_START]
  .map(({ source }) => source)
  .join('|');
const TAG = /<(\/?)([A-Za-z]\w*)((?:\s+[\w-]+(?:="[^"]*"|='[^']*')?)*)\s*(\/?)>/y;
const PROPERTY = /([\w-]+)(?:="([^"]*)"|='([^']*)')?/g;

export function countLines(text: string): number {
  return text.split('\n').length - 1;
}

/**
 * Cuts a page into tags, fenced blocks and the Markdown between them. mdsvex would hand tags to
 * Svelte unchecked, and would lose their line numbers on the way.
 */
export function scan(text: string, file: string): PagePiece[] {
  const pieces: PagePiece[] = [];
  const next = new RegExp(NEXT, 'gm');
  const at = (offset: number): ContentLine => ({
    file,
    line: countLines(text.slice(0, offset)) + 1,
  });
  let proseStart = 0;
  for (let match; (match = next.exec(text));) {
    const { ticks, tag, comment } = match.groups ?? {};
    if (!ticks && !tag && !comment) continue;
    pieces.push({ kind: 'prose', text: text.slice(proseStart, match.index), ...at(proseStart) });
    if (!comment) {
      const [piece, end] = (ticks ? readFence : readTag)(text, match, at(match.index));
      pieces.push(piece);
      next.lastIndex = end;
    }
    proseStart = next.lastIndex;
  }
  return [...pieces, { kind: 'prose', text: text.slice(proseStart), ...at(proseStart) }];
}

function readFence(text: string, start: RegExpExecArray, where: ContentLine): [Fence, number] {
  const { indent, ticks, info } = start.groups ?? {};
  const bodyStart = start.index + start[0].length + 1;
  const closing = new RegExp(`^[ \\t]*${ticks}+[ \\t]*$`, 'gm');
  closing.lastIndex = bodyStart;
  const end = closing.exec(text);
  if (!end) throw new ContentError(where, `This block has no closing ${ticks} line.`);
  const body = text.slice(bodyStart, end.index).replace(new RegExp(`^${indent}`, 'gm'), '');
  const words = info.trim().split(/\s+/);
  return [
    { kind: 'fence', info: words, body: body.trimEnd(), indent, ...where },
    closing.lastIndex,
  ];
}

function readTag(text: string, start: RegExpExecArray, where: ContentLine): [Tag, number] {
  TAG.lastIndex = start.index;
  const match = TAG.exec(text);
  if (!match) {
    const advice = 'Write properties as name="value", and a plain "<" as "\\<" or in backticks.';
    throw new ContentError(where, `This tag cannot be read. ${advice}`);
  }
  const [, closes, name, list, empty] = match;
  const properties: Record<string, string> = {};
  for (const [, key, double, single] of list.matchAll(PROPERTY)) {
    if (Object.hasOwn(properties, key)) throw new ContentError(where, `"${key}" is given twice.`);
    properties[key] = double ?? single ?? '';
  }
  const form = closes ? 'close' : empty ? 'empty' : 'open';
  return [{ kind: 'tag', name, form, properties, ...where }, TAG.lastIndex];
}

/** Checks a tag's properties against their names. A name that ends in `?` is optional. */
export function checkProperties(tag: Tag, names: readonly string[]): void {
  const known = names.map((name) => name.replace('?', ''));
  const unknown = Object.keys(tag.properties).find((name) => !known.includes(name));
  if (unknown) {
    const choices = known.length > 0 ? `It takes: ${known.join(', ')}.` : 'It takes none.';
    throw new ContentError(tag, `<${tag.name}> has no property "${unknown}". ${choices}`);
  }
  const missing = names.find((name) => !name.endsWith('?') && !tag.properties[name]);
  if (missing) throw new ContentError(tag, `<${tag.name}> needs the property "${missing}".`);
}
