import { expect, test, type Page } from '@playwright/test';
import { axeFindings } from './accessibility';
import { button, currentLine, ENTERING, openLesson, tab, WALK, watchErrors } from './lesson-page';
import { drop, openWorkbench } from './workbench-page';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

const presentation = (page: Page) => page.getByRole('dialog', { name: 'Presentation' });
const line = (page: Page) =>
  presentation(page).getByRole('group', { name: 'Source' }).locator('[aria-current]');
const hop = (page: Page) => presentation(page).getByText(/^Hop \d+ of/);

test('a clicker drives a presentation through hops, steps and places, and Escape leaves it', async ({
  page,
}) => {
  const errors = watchErrors(page);
  const { keyboard } = page;
  await openLesson(page, WALK);
  await button(page, 'Next hop').focus();
  await keyboard.press('f');
  await expect(line(page)).toContainText('first:');
  await expect(presentation(page).getByTestId('machine-status')).toBeVisible();
  await keyboard.press('PageDown');
  await keyboard.press('ArrowRight');
  await keyboard.press('PageUp');
  await expect(hop(page)).toContainText('Hop 2 of');
  await keyboard.press('ArrowDown');
  await expect(line(page)).toContainText('second:');
  await keyboard.press('PageDown');
  await expect(line(page)).not.toContainText('second:');
  await keyboard.press('PageUp');
  await expect(line(page)).toContainText('second:');

  await button(page, 'Places').press('Enter');
  await page
    .getByRole('dialog', { name: 'Places' })
    .getByRole('button', { name: /first:/ })
    .last()
    .press('Enter');
  await expect(line(page)).toContainText('first:');
  await keyboard.press('ArrowDown');
  await keyboard.press('Escape');
  await expect(presentation(page)).toHaveCount(0);
  await expect(button(page, 'Next hop')).toBeFocused();
  await expect(currentLine(page)).toContainText('second:');
  expect(errors).toEqual([]);
});

test('a presentation is whole and large on a projector, a laptop and a large screen @long', async ({
  page,
}) => {
  await openLesson(page, WALK);
  await button(page, 'Present').click();
  await expect(line(page)).toBeVisible();
  for (const [width, height, least] of [
    [1024, 768, 12],
    [1366, 650, 12],
    [1920, 1080, 19],
  ]) {
    await page.setViewportSize({ width, height });
    const measure = () =>
      presentation(page).evaluate((dialog) => {
        const stage = dialog.querySelector('[data-figure]');
        const svg = stage.querySelector('svg');
        const sizes = [...svg.querySelectorAll('text')].map((text) =>
          Number(text.getAttribute('font-size')),
        );
        return {
          scrolls: [stage, dialog].some((box) => box.scrollHeight > box.clientHeight + 1),
          figureType: Math.min(...sizes) * svg.getScreenCTM().a,
          sentenceType: parseFloat(
            getComputedStyle(dialog.querySelector('[aria-live] p')).fontSize,
          ),
        };
      });
    await expect(async () => {
      const { scrolls, figureType, sentenceType } = await measure();
      expect(scrolls).toBe(false);
      expect(figureType).toBeGreaterThanOrEqual(least);
      expect(sentenceType).toBeGreaterThanOrEqual(22);
    }).toPass({ timeout: 20_000 });
  }
  expect(await axeFindings(page, 'dialog')).toEqual([]);
  await page.keyboard.press('t');
  await expect(presentation(page).locator('.transcript')).toContainText('00205234');
});

test('a presentation goes on to a lesson’s other machine, and the lesson follows @long', async ({
  page,
}) => {
  await openLesson(page, ENTERING);
  await button(page, 'Present').click();
  await button(page, 'Places').click();
  await page
    .getByRole('button', { name: /The start/ })
    .last()
    .click();
  await page.keyboard.press('Escape');
  await expect(page.getByLabel('Program of this lesson')).toHaveJSProperty('selectedIndex', 1);
  await expect(button(page, 'Present')).toBeFocused();
});

test('a lab and the workbench present their programs @long', async ({ page }) => {
  await page.goto('labs/print-hex/');
  await page.locator('.cm-content').waitFor();
  await tab(page, 'Machine').click();
  await button(page, 'Present').click();
  await expect(line(page)).toBeVisible();
  await page.keyboard.press('ArrowDown');
  await expect(presentation(page)).toContainText('step 1 ');

  await openWorkbench(page);
  await drop(page, { 'two.asm': 'org 0x100\ninc ax\ninc bx\nret\n' });
  await button(page, 'Present').click();
  await expect(line(page)).toContainText('inc ax');
  await page.keyboard.press('ArrowDown');
  await expect(line(page)).toContainText('inc bx');
});
