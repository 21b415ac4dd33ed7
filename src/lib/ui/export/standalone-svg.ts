/**
 * Turns a drawing into an SVG file that needs nothing from the site. The drawing is rendered out of
 * sight, and what the style sheets make of it is written as plain attributes, which every program reads.
 */
import { flushSync, mount, unmount } from 'svelte';
import Canvas from '../figures/Canvas.svelte';
import type { Drawing } from '../figures/drawing/shapes';
import { embeddedFonts, fontFamily, type FontKind } from './fonts';

export interface Picture {
  drawing: Drawing;
  hop: number;
  title: string;
  /** The picture in words. */
  description: string;
}

export interface SvgFile {
  text: string;
  width: number;
  height: number;
}

type Attributes = Record<string, string | number | undefined>;

const SVG = 'http://www.w3.org/2000/svg';
const PADDING = 12;
const GEOMETRY = ['x', 'y', 'width', 'height', 'rx', 'd'];

function element(name: string, attributes: Attributes, text = ''): SVGElement {
  const made = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(key, String(value));
  // XML has no way to write control characters.
  made.textContent = text.replace(
    /[^\t\n\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    '\ufffd',
  );
  return made;
}

/** A canvas knows every way to write a colour, such as the result of `color-mix`. */
function hexColour(colour: string, pixel: CanvasRenderingContext2D): string {
  if (colour === 'none') return colour;
  pixel.fillStyle = colour;
  pixel.fillRect(0, 0, 1, 1);
  const [...channels] = pixel.getImageData(0, 0, 1, 1).data.subarray(0, 3);
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

function paintOf(style: CSSStyleDeclaration, pixel: CanvasRenderingContext2D): Attributes {
  const unless = (usual: string, value: string): string | undefined =>
    value === usual ? undefined : value.replaceAll('px', '');
  return {
    fill: hexColour(style.fill, pixel),
    'fill-opacity': unless('1', style.fillOpacity),
    opacity: unless('1', style.opacity),
    ...(style.stroke !== 'none' && {
      stroke: hexColour(style.stroke, pixel),
      'stroke-width': unless('1px', style.strokeWidth),
      'stroke-opacity': unless('1', style.strokeOpacity),
      'stroke-dasharray': unless('none', style.strokeDasharray),
    }),
  };
}

function typeOf(text: SVGTextElement, style: CSSStyleDeclaration, kind: FontKind): Attributes {
  const size = Number(text.getAttribute('font-size'));
  const shift = size * parseFloat(text.getAttribute('dy') ?? '0');
  return {
    // Office programs do not know the `em` in a shift.
    y: (Number(text.getAttribute('y')) + shift).toFixed(2),
    'font-family': fontFamily(kind),
    'font-size': size,
    'font-weight': style.fontWeight === '400' ? undefined : style.fontWeight,
    'word-spacing': parseFloat(style.wordSpacing) || undefined,
    'text-anchor': style.textAnchor,
  };
}

/** Copies the shapes of a rendered drawing, and collects its text for each font. */
function copyShapes(
  svg: SVGSVGElement,
  pixel: CanvasRenderingContext2D,
): { shapes: SVGElement[]; texts: Record<FontKind, string> } {
  const texts = { sans: '', mono: '' };
  const shapes = [...svg.querySelectorAll('rect, path, text')].flatMap((part) => {
    const style = getComputedStyle(part);
    const place = GEOMETRY.map((name) => [name, part.getAttribute(name) ?? undefined]);
    const attributes: Attributes = { ...Object.fromEntries(place), ...paintOf(style, pixel) };
    if (!(part instanceof SVGTextElement))
      return (attributes.d ?? attributes.width) ? element(part.localName, attributes) : [];
    if (!part.textContent) return [];
    const kind = style.fontFamily.includes('monospace') ? 'mono' : 'sans';
    texts[kind] += part.textContent;
    return element('text', { ...attributes, ...typeOf(part, style, kind) }, part.textContent);
  });
  return { shapes, texts };
}

/** The picture in the page's present theme, on that theme's background. */
export async function standaloneSvg(picture: Picture): Promise<SvgFile> {
  const { drawing, hop, title, description } = picture;
  const pixel = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
  if (!pixel) throw new Error('This browser has no canvas.');
  const target = document.body.appendChild(document.createElement('div'));
  target.style.cssText = 'position: fixed; visibility: hidden; background: var(--surface)';
  const still = { scale: 1, highlight: undefined, speed: 1, sceneId: '', act() {}, point() {} };
  const canvas = mount(Canvas, { target, props: { ...still, drawing, hop, label: title } });
  flushSync();
  const { shapes, texts } = copyShapes(target.querySelector('svg')!, pixel);
  const background = hexColour(getComputedStyle(target).backgroundColor, pixel);
  void unmount(canvas);
  target.remove();

  const [width, height] = [drawing.width + 2 * PADDING, drawing.height + 2 * PADDING];
  const fonts = await Promise.all([
    embeddedFonts('sans', texts.sans),
    embeddedFonts('mono', texts.mono),
  ]);
  const svg = element('svg', {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'text-rendering': 'geometricPrecision',
  });
  const group = element('g', { transform: `translate(${PADDING} ${PADDING})` }, '\n');
  for (const shape of shapes) group.append(shape, '\n');
  svg.append(
    element('title', {}, title),
    element('desc', {}, description),
    element('style', {}, `text{font-variant-ligatures:none}${fonts.join('')}`),
    element('rect', { width, height, fill: background }),
    group,
  );
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg)}\n`;
  return { text, width, height };
}
