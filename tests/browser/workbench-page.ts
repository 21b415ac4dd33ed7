/** Drives the workbench as a student would. */
import { readFileSync } from 'node:fs';
import { expect, type Page } from '@playwright/test';
import { button } from './lesson-page';

export type Files = Record<string, string | Uint8Array>;

export const editor = (page: Page) => page.locator('.cm-content:visible');
export const buildStatus = (page: Page) => page.getByTestId('build-status');
export const screen = (page: Page) => page.getByTestId('screen-text').first();
export const saved = (page: Page) => expect(page.getByTestId('saving')).toHaveText('Saved');

export async function openWorkbench(page: Page) {
  await page.goto('workbench/');
  await expect(button(page, 'Open files')).toBeEnabled();
}

/** Drops files on the editor if there is one, which must not paste them. */
export async function drop(page: Page, files: Files) {
  const list = Object.entries(files).map(([name, data]) => [name, [...Buffer.from(data)]] as const);
  await page.evaluate((list) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of list)
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
    const target = document.querySelector('.cm-content') ?? document.body;
    target.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, list);
}

export async function start(page: Page, source: string) {
  await openWorkbench(page);
  await drop(page, { 'mine.asm': source });
  await expect(editor(page)).toBeVisible();
}

export async function append(page: Page, text: string) {
  await editor(page).focus();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.type(text);
}

export async function downloaded(page: Page, name: RegExp) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export async function shareLink(page: Page) {
  await button(page, 'Share').click();
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  await page.keyboard.press('Escape');
  return link;
}
