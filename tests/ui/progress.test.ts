import { expect, test } from 'vitest';
import {
  mergeProgress,
  packProgress,
  readProgressFile,
} from '../../src/lib/ui/course/progress-format';

const VERSION_1 =
  '{"format":"ringside-progress","version":1,"pages":{"paging/the-tlb":{"done":true,"solved":["1"]}}}';
const PAGES = { 'paging/the-tlb': { done: true, solved: ['1'] } };
const read = (text: string, encoding: BufferEncoding = 'utf8') =>
  readProgressFile(Buffer.from(text, encoding));

test('a file of version 1 opens, however an editor has saved it', () => {
  expect(read(VERSION_1)).toEqual(PAGES);
  expect(read(`\uFEFF${VERSION_1}\r\n`)).toEqual(PAGES);
  expect(read(`\uFEFF${VERSION_1}`, 'utf16le')).toEqual(PAGES);
  expect(read(JSON.stringify(packProgress(PAGES)))).toEqual(PAGES);
});

test.each([
  ['', /not a Ringside progress file/],
  [VERSION_1.slice(0, 60), /cut short/],
  ['[]', /not a Ringside progress file/],
  [VERSION_1.replace('"version":1', '"version":2'), /newer version/],
  [VERSION_1.replace('["1"]', '[1]'), /damaged at "paging\/the-tlb"/],
  [VERSION_1.replace(/"pages":.*/, '"pages":null}'), /damaged/],
])('%j is refused with its cause', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('importing loses nothing that either side has done', () => {
  const theirs = {
    'paging/the-tlb': { done: false, solved: ['2'] },
    'a/b': { done: true, solved: [] },
  };
  expect(mergeProgress(PAGES, theirs)).toEqual({
    'paging/the-tlb': { done: true, solved: ['1', '2'] },
    'a/b': { done: true, solved: [] },
  });
});
