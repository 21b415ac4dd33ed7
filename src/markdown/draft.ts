import { countLines } from './scan';

/** Where each component that a page can use lives, below `$lib/ui/`. */
const COMPONENT_FOLDERS = {
  BitFields: 'figures',
  LineNumber: 'lesson',
  LineRef: 'lesson',
  MachineSection: 'lesson',
  Note: 'lesson',
  Quiz: 'quiz',
  Recap: 'lesson',
  Ref: 'lesson',
  RunLink: 'lesson',
  Term: 'lesson',
};
export type ComponentName = keyof typeof COMPONENT_FOLDERS;

/** A JavaScript literal that is safe inside Svelte markup and inside a script element. */
export function scriptLiteral(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

/**
 * The Markdown that goes to mdsvex. Finished Svelte markup is kept aside behind placeholders, so
 * that everything mdsvex sees can be escaped as text.
 */
export class PageDraft {
  markdown = '';
  /** The author's line for each line of `markdown`. */
  private readonly sourceLines: number[] = [];
  private readonly markup: string[] = [];
  private readonly components = new Set<ComponentName>();

  addProse(text: string, line: number): void {
    const first = countLines(this.markdown);
    for (let index = 0; index <= countLines(text); index++) {
      this.sourceLines[first + index] = line + index;
    }
    this.markdown += text;
  }

  addInline(markup: string): void {
    this.markdown += this.placeholder(markup);
  }

  addBlock(markup: string, indent = ''): void {
    this.markdown += `\n\n${indent}<!--${this.placeholder(markup)}-->\n\n`;
  }

  /** Text that will be replaced by `markup`. Its brackets are private-use characters. */
  placeholder(markup: string): string {
    return `\uE000${this.markup.push(markup) - 1}\uE001`;
  }

  /** The opening tag of a component, which the page will import. `end` follows its `props`. */
  open(component: ComponentName, props: object, end = '>'): string {
    this.components.add(component);
    return `<${component} {...${scriptLiteral(props)}}${end}`;
  }

  sourceLine(markdownLine: number): number {
    return this.sourceLines[markdownLine - 1];
  }

  imports(): string[] {
    return [...this.components].map(
      (name) => `import ${name} from '$lib/ui/${COMPONENT_FOLDERS[name]}/${name}.svelte';`,
    );
  }

  fill(html: string): string {
    return html.replace(/(?:<!--)?\uE000(\d+)\uE001(?:-->)?/g, (_, index) => this.markup[index]);
  }
}
