/** The fonts of a saved picture. Browsers use the embedded ones, and other programs the fallbacks. */

/** No fallback is wider than the font that the drawing was laid out for, except in the last resort. */
const FAMILIES = {
  sans: ['Inter Variable', 'Inter', 'Arial', 'Liberation Sans', 'Helvetica'],
  mono: ['JetBrains Mono Variable', 'JetBrains Mono', 'Consolas', 'Menlo', 'DejaVu Sans Mono'],
};

export type FontKind = keyof typeof FAMILIES;

export function fontFamily(kind: FontKind): string {
  const generic = kind === 'mono' ? 'monospace' : 'sans-serif';
  return [...FAMILIES[kind].map((name) => `'${name}'`), generic].join(', ');
}

/** Whether a CSS `unicode-range` covers any character of a text. */
export function coversAny(unicodeRange: string, text: string): boolean {
  const codes = [...new Set(text)].map((character) => character.codePointAt(0) ?? 0);
  return [...unicodeRange.matchAll(/U\+([\dA-F]+)(?:-([\dA-F]+))?/gi)].some(
    ([, first, last = first]) =>
      codes.some((code) => code >= parseInt(first, 16) && code <= parseInt(last, 16)),
  );
}

function fontFaces(): CSSFontFaceRule[] {
  return [...document.styleSheets].flatMap((sheet) => {
    try {
      return [...sheet.cssRules].filter((rule) => rule instanceof CSSFontFaceRule);
    } catch {
      // The rules of a browser extension's style sheet may not be read.
      return [];
    }
  });
}

async function dataUrlOf(url: URL): Promise<string> {
  if (url.protocol === 'data:') return url.href;
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${response.status}`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  return `data:font/woff2;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`;
}

/** The `@font-face` rules that a text needs, with their files inside. One that cannot be fetched is left out. */
export async function embeddedFonts(kind: FontKind, text: string): Promise<string> {
  const [family] = FAMILIES[kind];
  const rules = fontFaces().map(async ({ style, parentStyleSheet }) => {
    const range = style.getPropertyValue('unicode-range');
    const [, file] = /url\("?([^")]+)/.exec(style.getPropertyValue('src')) ?? [];
    if (!style.getPropertyValue('font-family').includes(family) || !coversAny(range, text))
      return '';
    const data = await dataUrlOf(new URL(file, parentStyleSheet?.href ?? location.href));
    const weight = style.getPropertyValue('font-weight');
    return `@font-face{font-family:'${family}';font-weight:${weight};unicode-range:${range};src:url(${data})}`;
  });
  return (await Promise.all(rules.map((rule) => rule.catch(() => '')))).join('');
}
