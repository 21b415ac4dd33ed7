import { formatList } from '../../base/lists';
import { suggestion } from '../expression/error';

/** A mistake in a quiz block. Line 1 is the first line after the fence, and 0 the fence itself. */
export class QuizError extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
    this.name = 'QuizError';
  }
}

export interface QuizEntry {
  key: string;
  text: string;
  line: number;
}

/** The entries of a whole block, or of one option, goal or wrong answer in it. */
export class QuizSection {
  private readonly entries = new Map<string, QuizEntry>();
  readonly groups: QuizSection[] = [];

  constructor(readonly head: QuizEntry) {}

  add(entry: QuizEntry): void {
    if (this.entries.has(entry.key))
      throw new QuizError(`${entry.key}: is given twice.`, entry.line);
    this.entries.set(entry.key, entry);
  }

  optional(key: string): QuizEntry | undefined {
    return this.entries.get(key);
  }

  required(key: string): QuizEntry {
    const entry = this.optional(key);
    if (entry) return entry;
    throw new QuizError(`This ${this.head.key} needs a line "${key}: …".`, this.head.line);
  }

  all(key: string): QuizSection[] {
    return this.groups.filter((group) => group.head.key === key);
  }
}

/** The keys of a kind of quiz: those that stand alone, and those that follow a group's head. */
export interface QuizGrammar {
  keys: string[];
  groups: Record<string, string[]>;
}

function entriesOf(body: string): QuizEntry[] {
  const entries: QuizEntry[] = [];
  body.split(/\r?\n/).forEach((text, index) => {
    if (!text.trim()) return;
    const previous = entries.at(-1);
    const start = /^([A-Za-z]+):(.*)$/.exec(text);
    if (start) entries.push({ key: start[1], text: start[2].trim(), line: index + 1 });
    else if (previous && /^\s/.test(text))
      previous.text = `${previous.text}\n${text.trim()}`.trim();
    else
      throw new QuizError(
        'Write "key: text", or indent a line that continues the last.',
        index + 1,
      );
  });
  return entries;
}

/** Reads `key: text` lines. They are not YAML, in which " #GP" would silently start a comment. */
export function readBlock(body: string, { keys, groups }: QuizGrammar): QuizSection {
  const block = new QuizSection({ key: 'quiz', text: '', line: 0 });
  const heads = Object.keys(groups);
  for (const entry of entriesOf(body)) {
    const { key, line } = entry;
    if (!entry.text) throw new QuizError(`${key}: has no text.`, line);
    const group = block.groups.at(-1);
    const owners = heads.filter((head) => groups[head].includes(key));
    if (heads.includes(key)) block.groups.push(new QuizSection(entry));
    else if (group && owners.includes(group.head.key)) group.add(entry);
    else if (keys.includes(key)) block.add(entry);
    else if (owners.length)
      throw new QuizError(
        `${key}: belongs after ${formatList(
          owners.map((owner) => `${owner}:`),
          'or',
        )}.`,
        line,
      );
    else {
      const known = [...new Set([...keys, ...heads, ...Object.values(groups).flat()])];
      const advice = suggestion(key, known) || ` It takes ${known.join(', ')}.`;
      throw new QuizError(`This kind of quiz has no key "${key}".${advice}`, line);
    }
  }
  return block;
}
