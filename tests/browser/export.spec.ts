import { readFileSync } from 'node:fs';
import { expect, test, type Page } from '@playwright/test';
import { SaxesParser } from 'saxes';
import { button, openLesson, WALK, watchErrors } from './lesson-page';

async function saved(page: Page, name: string) {
  const download = page.waitForEvent('download');
  await button(page, name).click();
  return readFileSync(await (await download).path());
}

async function savedFigure(page: Page, type: 'SVG' | 'PNG') {
  await button(page, 'More').click();
  return saved(page, `Save the figure as ${type}`);
}

/** Parses strictly, and gives the texts of each kind of element. */
function textsOf(svg: Buffer) {
  const texts = { title: [], desc: [], text: [] };
  let open;
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', ({ name }) => (open = name));
  parser.on('closetag', () => (open = undefined));
  parser.on('text', (text) => texts[open]?.push(text));
  parser.write(svg.toString()).close();
  return texts;
}

test('a figure is saved at the hop shown, as an SVG that stands alone and as a large PNG @long', async ({
  page,
}) => {
  const errors = watchErrors(page);
  await openLesson(page, WALK);
  expect(JSON.stringify(textsOf(await savedFigure(page, 'SVG')))).not.toContain('00205234');

  await page.getByRole('slider', { name: 'Hop' }).press('End');
  const svg = await savedFigure(page, 'SVG');
  const { title, desc, text } = textsOf(svg);
  expect(title).toEqual([expect.stringContaining('DS:00C05234')]);
  expect(desc[0]).toContain('00205234');
  expect(text.join(' ')).toContain('00205234');
  expect(svg.toString()).not.toMatch(
    /var\(|class=|url\((?!data:)|(fill|stroke)="(?!#\w{6}"|none")/,
  );
  expect(svg.toString()).toMatch(
    /@font-face\{font-family:'Inter.*@font-face\{font-family:'JetBrains/,
  );

  const png = await savedFigure(page, 'PNG');
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect(png.readUInt32BE(16)).toBe(2700);
  // --pte-soft, the tint of a page-table entry, is #fbe9f1.
  const tinted = await page.evaluate(async (bytes) => {
    const image = await createImageBitmap(
      new Blob([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))]),
    );
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    const pixels = new Uint32Array(
      context.getImageData(0, 0, image.width, image.height).data.buffer,
    );
    return pixels.filter((pixel) => pixel === 0xfff1e9fb).length;
  }, png.toString('base64'));
  expect(tinted).toBeGreaterThan(10_000);

  await page.getByLabel('Figure to show').selectOption('bit-fields');
  await page.getByLabel('Value to show').selectOption('cr3');
  expect(textsOf(await savedFigure(page, 'SVG')).text[0]).toBe('CR3: 00010000');
  expect(errors).toEqual([]);
});

test('bit fields are saved with the value that was typed @long', async ({ page }) => {
  await page.goto('reference/formats/selector/');
  await expect(async () => {
    await page.getByLabel('Whole value in hex').fill('002B');
    await expect(page.getByText('Entry 5 of the GDT, with RPL 3.')).toBeVisible({ timeout: 200 });
  }).toPass();
  const { desc, text } = textsOf(await saved(page, 'Save as SVG'));
  expect(desc[0]).toContain('Entry 5 of the GDT, with RPL 3.');
  expect(text[0]).toMatch(/: 002B$/);
});
