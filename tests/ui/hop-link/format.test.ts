import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readHopLink, writeHopLink } from '../../../src/lib/ui/hop-link/format';

const STORED = readFileSync('tests/ui/hop-link/fixtures/version-1.txt', 'utf8').trim();
const LINK = {
  machine: 'walk',
  at: { anchor: { label: 'first', visit: 1, after: 1 }, step: 5191, code: '25ae489a' },
  shows: { figure: 'translation', scene: 2, hop: 3, hops: 8, pinned: true },
};

test('a link of version 1 is read, also at the end of a sentence or with a field that is not known', () => {
  for (const end of ['', ').', '&later=1']) expect(readHopLink(STORED + end)).toEqual(LINK);
});

test('a link is read as it was written', () => {
  const shows = { ...LINK.shows, pinned: false, value: 'gdt:2' };
  const bare = { machine: 'a & b', at: { step: 0, code: '00000000' } };
  for (const link of [LINK, { ...LINK, shows }, bare])
    expect(readHopLink(writeHopLink(link))).toEqual(link);
});

test('a link that is cut anywhere is refused', () => {
  const written = writeHopLink(LINK);
  for (let length = '#hop-link='.length; length < written.length; length++)
    expect(() => readHopLink(written.slice(0, length))).toThrow('damaged or cut short');
});

test.each([
  ['hop-link=1', 'hop-link=2', 'newer Ringside. It has format version 2'],
  ['step=5191', 'step=-1', 'Its “step” is not valid.'],
  ['step=5191', 'step=900000000', 'Its “step” must be from 0 to 200,000,000.'],
  ['visit=1', 'visit=0', 'Its “visit” must be from 1 to 500.'],
  ['hop=3', 'hop=9', 'Its “hop” must be from 1 to 8.'],
  ['figure=translation', 'figure=<b>', 'Its “figure” is not valid.'],
  ['&machine=walk', '', 'It has no “machine”.'],
])('a link with “%s” changed to “%s” is refused with its cause', (good, bad, message) => {
  expect(() => readHopLink(STORED.replace(good, bad))).toThrow(message);
});
