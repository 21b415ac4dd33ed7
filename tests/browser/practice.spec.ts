import { expect, test } from '@playwright/test';
import { axeFindings } from './accessibility';
import { watchUntil } from './lesson-page';

test('a practice problem is answered, shown by the machine, and followed by another', async ({
  page,
}) => {
  await page.goto('practice/#translate/7');
  const given = await page.locator('.given').innerText();
  const hex = (pattern: RegExp) => parseInt(pattern.exec(given)![1], 16);
  const linear = hex(/FS\s+(\w+)/) + hex(/Offset\s+(\w+)/);
  const index = (linear >>> 12) & 0x3ff;
  const physical =
    (hex(new RegExp(`Table at.*${index}: (\\w+)`, 'is')) & ~0xfff) + (linear & 0xfff);

  const answer = page.locator('.quiz input');
  await answer.fill(linear.toString(16));
  await answer.press('Enter');
  await expect(page.locator('.quiz')).toContainText('That is the linear address');
  await answer.fill(physical.toString(16));
  await answer.press('Enter');
  await expect(page.locator('.quiz')).toContainText('Right.');
  await expect(page.getByText('0 of 1 right')).toBeVisible();

  await watchUntil(page, physical.toString(16).toUpperCase().padStart(8, '0'));
  await page.getByRole('button', { name: 'Another problem' }).click();
  await expect(page.locator('.given')).not.toHaveText(given);
  expect(await axeFindings(page)).toEqual([]);
});
