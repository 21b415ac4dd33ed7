import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const css = readFileSync('src/lib/ui/theme/tokens.css', 'utf8');
const colours = new Map(
  [...css.matchAll(/--([\w-]+): light-dark\((#\w{6}), (#\w{6})\)/g)].map(([, name, ...pair]) => [
    name,
    pair,
  ]),
);

/** WCAG 2's relative luminance. */
function luminance(colour: string) {
  const [red, green, blue] = [1, 3, 5]
    .map((at) => parseInt(colour.slice(at, at + 2), 16) / 255)
    .map((channel) => (channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(text: string, ground: string, theme: number) {
  const [a, b] = [text, ground].map((name) => luminance(colours.get(name)![theme]) + 0.05);
  return Math.max(a / b, b / a);
}

const names = [...colours.keys()];
const tinted = names.filter((name) => colours.has(`${name}-soft`));
const inks = [...tinted, ...names.filter((name) => /^(code-|text|muted|link)/.test(name))];

test.each([0, 1])('every text colour meets AA on every ground in theme %i', (theme) => {
  expect(tinted).toContain('pte');
  const grounds = ['surface', 'sunken', 'raised', 'hover', 'current', 'lit'];
  const pairs = [
    ...inks.flatMap((ink) => grounds.map((ground) => [ink, ground])),
    ...tinted.flatMap((name) => [name, 'text', 'muted'].map((ink) => [ink, `${name}-soft`])),
  ];
  expect(pairs.filter(([ink, ground]) => contrast(ink, ground, theme) < 4.5)).toEqual([]);
});
