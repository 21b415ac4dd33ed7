import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import * as v from 'valibot';
import { isNode, isScalar, LineCounter, parseDocument, Scalar, visit } from 'yaml';
import { decodeSource } from '../lib/assembler/source/decode';
import { LAB_FORMAT, LabError, type Lab } from '../lib/exercise/lab/lab';
import { parseLab } from '../lib/exercise/lab/parse-lab';
import { ContentError, type ContentLine } from './content-error';
import { CONTENT_ROOT, numberedFolders, type Folder } from './course';
import { headingSchema, readFrontmatter } from './frontmatter';

const CHECKS_FILE = 'checks.yaml';
/** The fields of a lab that have files of their own. */
const OWN_FILES: Record<string, string> = {
  title: 'index.md',
  summary: 'index.md',
  statement: 'index.md',
  starter: 'starter.asm',
  solution: 'solution.asm',
};

function readText(file: string): string {
  if (existsSync(file)) return decodeSource(readFileSync(file)).text;
  throw new ContentError({ file, line: 1 }, 'This file is missing.');
}

/** Parses checks.yaml. `lineOf` gives the line of the field that an error is about. */
function readChecks(file: string): { data: object; lineOf: (error: LabError) => number } {
  const lineCounter = new LineCounter();
  const document = parseDocument(readText(file), { lineCounter, prettyErrors: false });
  const at = (offset = 0): ContentLine => ({
    file,
    line: Math.max(1, lineCounter.linePos(offset).line),
  });
  const advice = 'Put quotes round a value that holds ": " or " #", or starts with a sign.';
  const [error] = document.errors;
  if (error) throw new ContentError(at(error.pos[0]), `${error.message}. ${advice}`);
  visit(document, {
    Scalar(_, { comment, range }) {
      if (!/^[A-Z]{2}\b/.test(comment ?? '')) return;
      throw new ContentError(at(range?.[0]), `YAML takes " #" for a comment. ${advice}`);
    },
  });
  const data: unknown = document.toJS();
  if (!v.is(v.looseObject({}), data))
    throw new ContentError(at(), 'Write "name: value" lines here.');
  const lineOf = ({ path, line = 0 }: LabError): number => {
    const nodes = path.map((_, cut) => document.getIn(path.slice(0, path.length - cut), true));
    const node = nodes.find(isNode);
    const isBlock = isScalar(node) && node.type === Scalar.BLOCK_LITERAL;
    return at(node?.range?.[0]).line + (isBlock ? line : 0);
  };
  return { data, lineOf };
}

/**
 * The set-up files from content/include/ that a source includes, directly or through each other.
 */
function sharedIncludes(
  source: string,
  root: string,
  found: Record<string, string> = {},
): Record<string, string> {
  for (const [, name] of source.matchAll(/^\s*%?include\s+"?([\w-]+\.inc)/gim)) {
    const file = join(root, 'include', name);
    if (name in found || !existsSync(file)) continue;
    found[name] = readText(file);
    sharedIncludes(found[name], root, found);
  }
  return found;
}

/** Reads and validates a lab's folder. Throws a `ContentError` with the file and line at fault. */
export function readLab(folder: string, root = CONTENT_ROOT): Lab {
  const path = (name: string): string => join(folder, name);
  const { metadata, body } = readFrontmatter(
    readText(path('index.md')),
    headingSchema,
    path('index.md'),
  );
  const { data, lineOf } = readChecks(path(CHECKS_FILE));
  const includes = readdirSync(folder).filter((name) => name.endsWith('.inc'));
  const starter = readText(path('starter.asm'));
  try {
    return parseLab({
      ...data,
      format: LAB_FORMAT,
      name: basename(resolve(folder)).replace(/^\d+-/, ''),
      ...metadata,
      statement: body,
      starter,
      solution: existsSync(path('solution.asm')) ? readText(path('solution.asm')) : undefined,
      files: {
        ...sharedIncludes(starter, root),
        ...Object.fromEntries(includes.map((name) => [name, readText(path(name))])),
      },
    });
  } catch (error) {
    if (!(error instanceof LabError)) throw error;
    const [field] = error.path;
    if (field === 'name')
      throw new ContentError({ file: folder, line: 1 }, 'Name this folder like "16-my-lab".');
    if (Object.hasOwn(OWN_FILES, field)) {
      throw new ContentError(
        { file: path(OWN_FILES[field]), line: error.line ?? 1 },
        error.problem,
      );
    }
    const where = error.column
      ? `column ${error.column}`
      : error.path.findLast((key) => typeof key === 'string');
    throw new ContentError(
      { file: path(CHECKS_FILE), line: lineOf(error) },
      `${where}: ${error.problem}`,
    );
  }
}

/** The built-in labs, in order. */
export function labFolders(root = CONTENT_ROOT): Folder[] {
  return numberedFolders(join(root, 'labs'));
}
