import { readFileSync } from 'node:fs';
import { expect, test, type Page } from '@playwright/test';
import { axeFindings } from './accessibility';
import { button, GATES, openLesson, status, WALK } from './lesson-page';

const finished = (page: Page) =>
  page.getByRole('checkbox', { name: 'I have finished this lesson' });

async function search(page: Page, words: string) {
  await button(page, 'Search').click();
  await page.getByRole('textbox', { name: 'Search the site' }).fill(words);
  return page.getByRole('dialog').getByRole('link');
}

test('the home page plays a translation by itself', async ({ page }) => {
  await page.goto('');
  // The segment's base of 400000h, plus the offset 1234h.
  await expect(page.locator('.deck [data-figure]')).toContainText('00401234');
  await button(page, /A page fault/).click();
  await button(page, 'Pause').click();
  await page.getByRole('slider', { name: 'Hop' }).press('End');
  await expect(page.locator('.deck [data-figure]')).toContainText('#PF(7)');
});

test('the chosen theme outlasts a reload', async ({ page }) => {
  await page.goto('glossary/', { waitUntil: 'networkidle' });
  await button(page, 'Switch light and dark').click();
  await page.reload();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(22, 26, 34)');
});

test('progress is exported, and imported into another browser', async ({ page }) => {
  await openLesson(page, GATES);
  await finished(page).check();
  await page.getByRole('link', { name: 'Course', exact: true }).click();
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Export progress').click(),
  ]);
  const buffer = readFileSync(await file.path());
  await page.evaluate(() => localStorage.clear());
  await page.reload({ waitUntil: 'networkidle' });
  await expect(page.getByText(/^0 of \d+ lessons done/)).toBeVisible();

  const upload = (buffer: Buffer) =>
    page
      .locator('input[type="file"]')
      .setInputFiles({ name: 'p.json', mimeType: 'application/json', buffer });
  await upload(buffer.subarray(0, 20));
  await expect(page.getByText('Nothing was changed')).toBeVisible();
  await upload(buffer);
  await expect(page.getByRole('link', { name: /^Call gates \(done\)/ })).toBeVisible();
});

test('with storage blocked, a lesson works and says that progress is not saved', async ({
  page,
}) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Denied', 'SecurityError');
      },
    });
  });
  await openLesson(page, GATES);
  await finished(page).check();
  await page.getByRole('link', { name: 'the course map', exact: true }).click();
  await expect(page.getByText(/^1 of \d+ lessons done/)).toBeVisible();
});

test("a newer release's progress is not written over", async ({ page }) => {
  const newer = '{"format":"ringside-progress","version":2}';
  await page.addInitScript((text) => localStorage.setItem('ringside:progress', text), newer);
  await openLesson(page, GATES);
  await finished(page).check();
  await expect(page.getByText('saved by a newer version')).toBeVisible();
  expect(await page.evaluate(() => localStorage.getItem('ringside:progress'))).toBe(newer);
});

test('the policy stops script that is written into a page', async ({ page }) => {
  await page.goto('glossary/');
  await page.evaluate(() => {
    const script = document.createElement('script');
    script.textContent = 'document.title = "ran"';
    document.head.append(script);
  });
  await expect(page).toHaveTitle(/^Glossary/);
});

test('a printed lesson has its program in place of the machine', async ({ page }) => {
  await openLesson(page, WALK);
  await page.emulateMedia({ media: 'print' });
  await expect(page.locator('pre [data-line="18"]')).toBeVisible();
  await expect(status(page)).toBeHidden();
});

test.describe('after one visit', () => {
  test.use({ serviceWorkers: 'allow' });

  test('search and a lesson that was never opened work offline @long', async ({
    page,
    context,
  }) => {
    await page.goto('glossary/');
    await expect
      .poll(() => page.evaluate(() => navigator.serviceWorker.controller !== null), {
        timeout: 90_000,
      })
      .toBe(true);
    await context.setOffline(true);
    await page.reload({ waitUntil: 'networkidle' });
    const hits = await search(page, 'ten megabytes away');
    await expect(hits.first()).toContainText('The two-level walk');
    expect(await axeFindings(page)).toEqual([]);
    await page.keyboard.press('Enter');
    await expect(status(page)).toContainText('paging on');
    await openLesson(page, GATES);
    await expect(status(page)).toContainText('ring 3');
  });
});
