import { expect, test } from '@playwright/test';
import { RULES } from '../../src/lib/cpu/rules';
import { axeFindings } from './accessibility';

test('every rule has its anchor, and leads to its exception', async ({ page }) => {
  await page.goto('reference/rules/#data-privilege');
  const ids = await page.locator('.rule').evaluateAll((rules) => rules.map(({ id }) => id));
  expect(ids.sort()).toEqual(RULES.map(({ id }) => id).sort());
  await page.locator('#data-privilege').getByRole('link', { name: '#GP' }).click();
  await expect(page.locator('h2#gp')).toHaveText('#GP General protection');
  await expect(page.locator('h2#gp')).toBeInViewport();
  expect(await axeFindings(page)).toEqual([]);
});

test('a calculator decodes a pasted value, is edited both ways, and writes the lines', async ({
  page,
}) => {
  await page.goto('reference/formats/descriptor/', { waitUntil: 'networkidle' });
  const whole = page.getByLabel('Whole value in hex');
  await whole.fill('3E 7B A0 3E 08 D2 00 00');
  await whole.blur();
  await expect(whole).toHaveValue('0000D2083EA07B3E');
  await expect(page.getByLabel('base in hex')).toHaveValue('00083EA0');
  await expect(page.getByLabel('DPL', { exact: true })).toHaveValue('2');

  await page.getByRole('button', { name: 'Bit 45, DPL' }).click();
  await page.getByLabel('limit in hex').fill('FFFFF');
  await expect(whole).toHaveValue('000FF2083EA0FFFF');
  await expect(page.locator('[data-dialect=tasm]')).toContainText('db 0F2h');
  await expect(page.locator('[data-dialect=nasm]')).toContainText('dw 0x3EA0');

  await page.getByLabel('limit in hex').fill('100000');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toHaveText('100000 does not fit in 20 bits.');
  await expect(whole).toHaveValue('000FF2083EA0FFFF');

  await whole.fill('0000EC0201503400');
  await expect(page.locator('output')).toHaveText('32-bit call gate, DPL 3, to 0150:00003400.');
  expect(await axeFindings(page)).toEqual([]);
});
