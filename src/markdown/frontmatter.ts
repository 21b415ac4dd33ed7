import * as v from 'valibot';
import { isNode, LineCounter, parseDocument } from 'yaml';
import { ContentError, type ContentLine } from './content-error';

export const sentenceSchema = v.pipe(v.string(), v.trim(), v.nonEmpty());

/** What a lesson's frontmatter and a chapter.yaml hold. */
export const headingSchema = v.strictObject({ title: sentenceSchema, summary: sentenceSchema });

function describeIssue(field: string, { type, expected }: v.BaseIssue<unknown>): string {
  if (expected === 'never') return `"${field}" is not a known field.`;
  return type === 'non_empty' ? `"${field}" must not be empty.` : `"${field}" must be text.`;
}

/** Reads YAML that starts at `start`, and checks it against a schema whose fields are all text. */
export function readYaml<Value>(
  text: string,
  schema: v.GenericSchema<unknown, Value>,
  start: ContentLine,
): Value {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const at = (offset: number): ContentLine => ({
    file: start.file,
    line: start.line + Math.max(0, lineCounter.linePos(offset).line - 1),
  });
  const [error] = document.errors;
  if (error) {
    const advice = 'Put quotes round a value that holds ": " or " #".';
    throw new ContentError(at(error.pos[0]), `${error.message}. ${advice}`);
  }
  const lostAt = text.search(/(?<=^[^\s#][^"'\n]*) #[A-Z]{2}/m);
  if (lostAt >= 0) {
    throw new ContentError(
      at(lostAt),
      'YAML takes " #" for a comment. Put quotes round the value.',
    );
  }

  const result = v.safeParse(schema, document.toJS() ?? {});
  if (result.success) return result.output;
  const issue = result.issues.find(({ expected }) => expected === 'never') ?? result.issues[0];
  const key = issue.path?.[0].key;
  if (typeof key !== 'string') throw new ContentError(start, 'Write "name: value" lines here.');
  const node = document.get(key, true);
  const where = isNode(node) ? at(node.range?.[0] ?? 0) : start;
  throw new ContentError(where, node ? describeIssue(key, issue) : `"${key}" is missing.`);
}

/** Splits a page. Its body keeps blank lines in the frontmatter's place, so lines keep their numbers. */
export function readFrontmatter<Value>(
  text: string,
  schema: v.GenericSchema<unknown, Value>,
  file: string,
): { metadata: Value; body: string } {
  const clean = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const match = /^---[ \t]*\n([^]*?)^---[ \t]*$/my.exec(clean);
  if (!match && clean.startsWith('---')) {
    throw new ContentError({ file, line: 1 }, 'The frontmatter has no closing "---" line.');
  }
  const [whole, yaml] = match ?? ['', ''];
  return {
    metadata: readYaml(yaml, schema, { file, line: match ? 2 : 1 }),
    body: whole.replace(/[^\n]/g, '') + clean.slice(whole.length),
  };
}
