import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { axeFindings } from './accessibility';
import { button, status, watchErrors } from './lesson-page';
import { editor, screen, start } from './workbench-page';

const SOURCE = readFileSync('tests/pc/short-limits.asm', 'utf8');
const RUN_ON = 'Run on as DOSBox would';

test.use({ reducedMotion: 'reduce' });

test('a crash that DOSBox would not have is run on, listed, and taken back', async ({ page }) => {
  const errors = watchErrors(page);
  await start(page, SOURCE);
  await editor(page).press('ControlOrMeta+Enter');
  await button(page, RUN_ON).click();
  await expect(screen(page)).toContainText('done');
  await expect(page.getByRole('group', { name: 'Lenient run' })).toContainText('Lenient');

  await button(page, '2 violations').click();
  const rows = page.getByRole('dialog', { name: 'Violations' }).getByRole('listitem');
  await expect(rows).toHaveText([/line 21.*4 times/s, /line 24.*1 time/s]);
  expect(await axeFindings(page)).toEqual([]);
  await button(page, 'go to step 29').click();
  await expect(status(page)).toContainText('step 29 ');
  await expect(rows).toHaveCount(2);

  await button(page, 'Back to strict').click();
  await expect(status(page)).toContainText('step 17 ');
  await expect(page.getByRole('group', { name: 'Lenient run' })).toHaveCount(0);
  expect(errors).toEqual([]);
});

test('a lab does not offer it', async ({ page }) => {
  await page.goto('labs/segment-size/');
  await editor(page).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(SOURCE);
  await page.getByRole('button', { name: /^Run/ }).first().click();
  await expect(page.getByRole('region', { name: 'Why it crashed' })).toContainText('#GP');
  await expect(button(page, RUN_ON)).toHaveCount(0);
});
