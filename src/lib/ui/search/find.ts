import { sitePath } from '../shell/site-path';

export interface Hit {
  href: string;
  title: string;
  /** The page's title, when the hit is a section of it. */
  page?: string;
  /** Text in which every second part matched. */
  excerpt: string[];
}

interface Section {
  url: string;
  title: string;
  excerpt: string;
  locations: number[];
}

/** The part of Pagefind's browser module that we use. */
interface Pagefind {
  options(options: { baseUrl: string; excerptLength: number }): Promise<void>;
  search(query: string): Promise<{
    results: { data(): Promise<Section & { meta: { title: string }; sub_results: Section[] }> }[];
  }>;
}

const MOST_HITS = 10;
let pagefind: Pagefind | undefined;

async function load(): Promise<Pagefind> {
  const loaded: Pagefind = await import(/* @vite-ignore */ sitePath('/pagefind/pagefind.js'));
  await loaded.options({ baseUrl: sitePath('/'), excerptLength: 22 });
  return loaded;
}

function textOf(html: string): string {
  return new DOMParser().parseFromString(`<pre>.${html}`, 'text/html').body.textContent.slice(1);
}

/** The best section of each of the best pages. Rejects if the site was built without its index. */
export async function find(query: string): Promise<Hit[]> {
  pagefind ??= await load();
  const { results } = await pagefind.search(query);
  const pages = await Promise.all(results.slice(0, MOST_HITS).map((result) => result.data()));
  return pages.map((page) => {
    const { title } = page.meta;
    const named = (section: Section): number =>
      Number(section.title.toLowerCase().includes(query.toLowerCase()));
    const [best = { ...page, title }] = page.sub_results.toSorted(
      (a, b) => named(b) - named(a) || b.locations.length - a.locations.length,
    );
    return {
      href: best.url,
      title: best.title,
      page: best.title === title ? undefined : title,
      excerpt: best.excerpt.split(/<\/?mark>/).map(textOf),
    };
  });
}
