/** Drives a lesson page as a student would. Browser tests and the page's benchmark share it. */
import { expect, type Page } from '@playwright/test';

export const WALK = 'course/paging/the-two-level-walk/';
export const GATES = 'course/privilege/call-gates/';
export const ENTERING = 'course/segments/entering-protected-mode/';

export const button = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true }).first();
export const tab = (page: Page, name: string) => page.getByRole('tab', { name, exact: true });
export const status = (page: Page) => page.getByTestId('machine-status');
export const register = (page: Page, name: string) =>
  page.locator(`.registers [data-key="reg:${name}"]`).first();
export const currentLine = (page: Page) =>
  page.getByRole('grid', { name: /^Source/ }).locator('[aria-current]');

/** Opens a lesson, and leaves its opening figure for the first hop at its starting label. */
export async function openLesson(page: Page, path: string) {
  await page.goto(path);
  await button(page, 'Reset').click();
  await button(page, 'Run').waitFor();
  await page.locator('.deck [data-figure] svg').first().waitFor();
}

/** Replaces the program in the source panel's editor, and assembles it. */
export async function typeProgram(page: Page, source: string) {
  await button(page, 'Edit').click();
  await page.locator('.cm-content').click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(source);
  await button(page, 'Assemble and load').click();
}

/** A program for the walk lesson's machine, which waits at `first`. */
export function flatProgram(code: string, descriptors = '') {
  return `%include "flat.inc"\n%include "paging.inc"\nmain:\n${code}\ngdt: flat_segments\n${descriptors}\ngdt_end:\n`;
}

/** Collects errors from the console and from the page's script. */
export function watchErrors(page: Page) {
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(`${page.url()}: ${error.message}`));
  page.on('console', (message) => {
    if (message.type() === 'error')
      errors.push(`${page.url()}: ${message.text()} ${message.location().url}`);
  });
  return errors;
}

/** Plays the machine's hops on a clock that skips the pauses, until it shows the text. */
export async function watchUntil(page: Page, text: string) {
  await page.clock.install();
  await button(page, 'Watch the machine do it').first().click();
  const skipPause = async () => {
    await page.clock.fastForward(3000);
    return page.getByRole('region', { name: 'Machine' }).textContent();
  };
  await expect.poll(skipPause, { intervals: [100] }).toContain(text);
}
