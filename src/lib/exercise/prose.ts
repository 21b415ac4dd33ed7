import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked';

/**
 * Markdown as a tree of the few elements that exercises use. Exercises also come from files and
 * links, so their text is never turned into HTML: raw HTML and unsafe links stay plain text.
 */
export type ProseTree = ProseNode[];
export type ProseNode =
  string | { tag: ProseTag; children: ProseTree; href?: string; start?: number };
export type ProseTag =
  | ('p' | 'h2' | 'h3' | 'ul' | 'ol' | 'li' | 'blockquote' | 'pre' | 'hr' | 'br')
  | ('table' | 'thead' | 'tbody' | 'tr' | 'th' | 'td')
  | ('code' | 'em' | 'strong' | 'del' | 'a');

const SAFE_LINK = /^(https?:\/\/|mailto:|#|\/(?![/\\]))\S*$/i;
const MAX_DEPTH = 12;

function table({ header, rows }: Tokens.Table, depth: number): ProseNode {
  const row = (cells: Tokens.TableCell[], tag: ProseTag): ProseNode => ({
    tag: 'tr',
    children: cells.map((cell) => ({ tag, children: convertAll(cell.tokens, depth) })),
  });
  return {
    tag: 'table',
    children: [
      { tag: 'thead', children: [row(header, 'th')] },
      { tag: 'tbody', children: rows.map((cells) => row(cells, 'td')) },
    ],
  };
}

function convert(token: MarkedToken, depth: number): ProseTree {
  const wrap = (tag: ProseTag, tokens: Token[], more = {}): ProseTree => [
    { tag, children: convertAll(tokens, depth), ...more },
  ];
  switch (token.type) {
    case 'space':
    case 'def':
      return [];
    case 'paragraph':
      return wrap('p', token.tokens);
    case 'heading':
      return wrap(token.depth <= 2 ? 'h2' : 'h3', token.tokens);
    case 'list':
      return token.ordered
        ? wrap('ol', token.items, { start: token.start })
        : wrap('ul', token.items);
    case 'list_item':
      return wrap('li', token.tokens);
    case 'blockquote':
    case 'em':
    case 'strong':
    case 'del':
      return wrap(token.type, token.tokens);
    case 'hr':
    case 'br':
      return [{ tag: token.type, children: [] }];
    case 'code':
      return [{ tag: 'pre', children: [{ tag: 'code', children: [token.text] }] }];
    case 'codespan':
      return [{ tag: 'code', children: [token.text] }];
    case 'table':
      return [table(token, depth)];
    case 'link':
      return SAFE_LINK.test(token.href)
        ? wrap('a', token.tokens, { href: token.href })
        : [token.raw];
    case 'text':
      return token.tokens ? convertAll(token.tokens, depth) : [token.text];
    case 'escape':
      return [token.text];
    default:
      return [token.raw];
  }
}

function convertAll(tokens: Token[], depth: number): ProseTree {
  if (depth > MAX_DEPTH) return tokens.map((token) => token.raw);
  return tokens.flatMap((token) => convert(token as MarkedToken, depth + 1));
}

/** Text nested so deeply that it overflows the lexer's stack is shown as it was typed. */
function lexed(markdown: string, lex: (markdown: string) => Token[]): ProseTree {
  try {
    return convertAll(lex(markdown), 0);
  } catch (error) {
    if (error instanceof Error && /stack|recursion/i.test(error.message)) return [markdown];
    throw error;
  }
}

export function parseProse(markdown: string): ProseTree {
  return lexed(markdown, (text) => Lexer.lex(text));
}

/** A sentence or two: emphasis, code and links, and no paragraphs. */
export function parseInlineProse(markdown: string): ProseTree {
  return lexed(markdown, (text) => Lexer.lexInline(text));
}

export function textOfProse(prose: ProseTree): string {
  return prose
    .map((node) => {
      if (typeof node === 'string') return node;
      return node.tag === 'br' ? '\n' : textOfProse(node.children);
    })
    .join('');
}
