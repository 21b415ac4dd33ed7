import { expect, type Locator, type Page } from '@playwright/test';
import { axeFindings } from './accessibility';
import { button } from './lesson-page';

export interface SavedFile {
  name: string;
  mimeType: string;
  buffer: Buffer;
}

export const fileOf = (name: string, content: string | Uint8Array): SavedFile => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
});

/** The file that a button offers. It is caught in the page, as Firefox reports no downloads. */
export async function saved(trigger: Locator): Promise<SavedFile> {
  const offer = await trigger.evaluateHandle(() => ({
    file: new Promise<[string, string]>((resolve) => {
      const reader = new FileReader();
      URL.createObjectURL = (blob) => (reader.readAsDataURL(blob as Blob), 'blob:caught');
      HTMLAnchorElement.prototype.click = function () {
        reader.onload = () => resolve([this.download, reader.result as string]);
      };
    }),
  }));
  await trigger.click();
  const [name, url] = await offer.evaluate(({ file }) => file);
  return fileOf(name, Buffer.from(url.split(',')[1], 'base64'));
}

export function drop(page: Page, zone: string, files: SavedFile | SavedFile[]) {
  return page
    .getByRole('group', { name: zone })
    .locator('[type=file]')
    .first()
    .setInputFiles(files);
}

export async function visit(page: Page, url: string) {
  await page.goto(url);
  await page.locator('#svelte-announcer').waitFor({ state: 'attached' });
}

export async function typeInto(editor: Locator, text: string) {
  await editor.click();
  await editor.press('Control+a');
  await editor.page().keyboard.insertText(text);
}

export async function signIn(page: Page, id: string, name: string) {
  await page.getByLabel('Your id').fill(id);
  await page.getByLabel('Your name').fill(name);
  await button(page, 'Start').click();
}

/** Every state of a page must pass axe and fit a phone. One browser is enough for that. */
export async function audit(page: Page) {
  if (page.context().browser()?.browserType().name() !== 'chromium') return;
  expect.soft(await axeFindings(page)).toEqual([]);
  const size = page.viewportSize()!;
  await page.setViewportSize({ width: 360, height: 740 });
  await expect.soft
    .poll(() => page.evaluate(() => document.documentElement.scrollWidth), { timeout: 3000 })
    .toBeLessThanOrEqual(360);
  await page.setViewportSize(size);
}

/** With real keys: in Firefox, Playwright's other ways add to a number and do not replace it. */
export async function typeNumber(field: Locator, digits: string) {
  await field.press('Control+a');
  await field.pressSequentially(digits);
}
