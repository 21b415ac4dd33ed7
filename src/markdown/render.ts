import type { Element, ElementContent, Root } from 'hast';
import { compile, type MdsvexCompileOptions } from 'mdsvex';
import rehypeAutolinkHeadings from 'rehype-autolink-headings';
import rehypeSlug from 'rehype-slug';
import { ContentError, type ContentLine } from './content-error';
import { scriptLiteral, type PageDraft } from './draft';
import type { LinkUse } from './links';

export interface RenderHooks {
  file: string;
  readLink(link: { scheme: string; target: string; text: string } & ContentLine): LinkUse;
  checkPath(path: string, where: ContentLine): void;
}

const WEB_SCHEMES = ['http', 'https', 'mailto'];
const LONE_HASH = /(?<!\S)#(?!\w)/g;
/** The spaces in "4 KB" and "ring 3", at which a line should not break. */
const TIGHT_SPACE = /(?<=\d) (?=[KMGT]B\b)|(?<=\b[Rr]ing) (?=\d)/g;
const ENTITIES: Record<string, string> = { '{': '&#123;', '}': '&#125;', '<': '&lt;' };

const text = (value: string): ElementContent => ({ type: 'text', value });

function textOf(node: ElementContent): string {
  return node.type === 'element' ? node.children.map(textOf).join('') : node.value;
}

function rewriteLink(
  link: Element,
  where: ContentLine,
  draft: PageDraft,
  hooks: RenderHooks,
): ElementContent[] {
  const href = decodeURI(String(link.properties.href));
  const wrap = (open: string, children: ElementContent[], close: string): ElementContent[] => [
    text(draft.placeholder(open)),
    ...children,
    text(draft.placeholder(close)),
  ];
  if (href.startsWith('/')) {
    hooks.checkPath(href, where);
    return wrap(`<a href={sitePath(${scriptLiteral(href)})}>`, link.children, '</a>');
  }
  const [, scheme, target] = /^([a-z]+):(.*)$/.exec(href) ?? [];
  if (href.startsWith('#') || WEB_SCHEMES.includes(scheme)) return [link];
  if (!scheme) throw new ContentError(where, `Write the link "${href}" from the site's root: "/".`);

  const use = hooks.readLink({ scheme, target, text: textOf(link), ...where });
  if (link.children.length === 0 && !use.defaultText) {
    throw new ContentError(where, 'This link needs text between its square brackets.');
  }
  const children = link.children.length > 0 ? link.children : [text(use.defaultText ?? '')];
  for (const child of children) {
    if (child.type !== 'text' || !use.numbered) continue;
    child.value = child.value.replace(LONE_HASH, () =>
      draft.placeholder(draft.open('LineNumber', { target: use.numbered }, '/>')),
    );
  }
  return wrap(draft.open(use.component, use.props), children, `</${use.component}>`);
}

function rewrite(parent: Root | Element, draft: PageDraft, hooks: RenderHooks): void {
  parent.children = (parent.children as ElementContent[]).flatMap((node) => {
    // Svelte would run `{0, 1}` as code, and take `a < b` for a tag.
    if (node.type === 'text') {
      node.value = node.value
        .replace(/[{}<]/g, (found) => ENTITIES[found])
        .replace(TIGHT_SPACE, '&nbsp;');
    }
    if (node.type !== 'element') return [node];
    rewrite(node, draft, hooks);
    const where = { file: hooks.file, line: draft.sourceLine(node.position?.start.line ?? 1) };
    if (node.tagName === 'a') return rewriteLink(node, where, draft, hooks);
    if (node.tagName === 'h1') {
      throw new ContentError(where, 'The title is the only top heading. Start this one with "##".');
    }
    // An empty corner cell is not a header.
    if (node.tagName === 'th' && node.children.length === 0) node.tagName = 'td';
    if (node.tagName !== 'table') return [node];
    node.properties.className = ['table'];
    return [
      text(draft.placeholder('<div class="table-scroll">')),
      node,
      text(draft.placeholder('</div>')),
    ];
  });
}

/** Turns a draft into Svelte markup. */
export async function renderDraft(draft: PageDraft, hooks: RenderHooks): Promise<string> {
  // mdsvex's types are those of an older unified, whose plugins work alike.
  const rehypePlugins = [
    rehypeSlug,
    () => (tree: Root) => rewrite(tree, draft, hooks),
    [rehypeAutolinkHeadings, { behavior: 'wrap' }],
  ] as unknown as MdsvexCompileOptions['rehypePlugins'];
  const result = await compile(draft.markdown, {
    smartypants: false,
    highlight: false,
    rehypePlugins,
  });
  return draft.fill(result?.code ?? '');
}
