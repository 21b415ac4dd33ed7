import { readFileSync } from 'node:fs';
import { expect, test, type Locator, type Page } from '@playwright/test';
import { LabChecker } from '../../src/lib/exercise/lab/check-lab';
import { personalizeSource, variantOf } from '../../src/lib/exercise/lab/variant';
import { readLab } from '../../src/markdown/labs';
import { axeFindings } from './accessibility';
import { typeInto } from './classroom-page';

const lab = readLab('content/labs/13-segment-size');
const editorOf = (page: Page) => page.getByRole('textbox', { name: 'Your program' });
const checksOf = (page: Page) => page.getByRole('region', { name: 'Checks' });

async function tabTo(page: Page, target: Locator, key = 'Tab') {
  await expect(target).toBeVisible();
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  throw new Error('The keyboard does not reach it.');
}

/** Goes some lines down, or up, to the start of a line. */
async function moveLines(page: Page, count: number) {
  for (let left = Math.abs(count); left > 0; left--)
    await page.keyboard.press(count > 0 ? 'ArrowDown' : 'ArrowUp');
  await page.keyboard.press('Home');
}

test('a lab is completed by keyboard alone, and the work survives a reload', async ({ page }) => {
  const { keyboard } = page;
  const checks = checksOf(page);
  await page.goto('labs/segment-size/');
  await expect(editorOf(page)).toBeVisible();
  await tabTo(page, page.getByLabel('Student id'));
  await keyboard.type('ann');
  await keyboard.press('Enter');
  await expect(page.getByRole('article')).toContainText(
    `at row ${variantOf(lab, 'ann').get('row')},`,
  );

  const handler = [
    ...['SET_GATE 30, measure', 'mov dx, ds', 'int 30', 'ret', "digits db '????????', 0"],
    ...['measure: pushad', 'movzx edx, dx', 'lsl eax, edx', 'mov di, offset digits', 'mov cx, 8'],
    ...['call to_hex', 'mov si, di', 'mov dx, ROW * 256 + COLUMN', 'int PRINT', 'popad', 'iret'],
  ];
  await tabTo(page, editorOf(page));
  // The cursor waits at the comment above `main`.
  await moveLines(page, 4);
  await keyboard.insertText(`${handler.join('\n')}\n`);
  await keyboard.press('Control+Enter');
  await expect(checks.getByRole('status')).toHaveText('3 of 10 points.');
  await expect(checks.getByRole('listitem').last()).toHaveAttribute('data-state', 'passed');
  await expect(checks.getByRole('listitem').nth(3).getByRole('definition')).toHaveText([
    '"00010000"',
    '"0000FFFF"',
  ]);

  await tabTo(page, checks.getByRole('button', { name: 'Hint 1' }).first());
  await keyboard.press('Enter');
  await expect(checks).toContainText('The size is one more.');
  expect(await axeFindings(page)).toEqual([]);
  const jump = checks.getByRole('button', { name: 'Go to step' }).first();
  const [step] = /\d+/.exec((await jump.textContent())!)!;
  await tabTo(page, jump);
  await keyboard.press('Enter');
  await expect(page.getByRole('tabpanel', { name: 'in the machine' })).toContainText(
    new RegExp(`step ${step}\\b`, 'i'),
  );

  await tabTo(page, page.getByRole('tab', { name: 'Machine' }), 'Shift+Tab');
  await keyboard.press('ArrowLeft');
  await tabTo(page, editorOf(page));
  await moveLines(page, 8 - handler.length);
  await keyboard.type('inc eax\n');
  await keyboard.press('Escape');
  await tabTo(page, page.getByRole('button', { name: 'Check', exact: true }), 'Shift+Tab');
  await keyboard.press('Enter');
  await expect(checks.getByRole('status')).toContainText('10 of 10 points. Every check passes.');

  await page.reload();
  await expect(editorOf(page)).toBeVisible();
  await keyboard.press('Control+Enter');
  await expect(checks.getByRole('status')).toContainText('10 of 10 points.');
  await page.goto('labs/');
  await expect(page.getByRole('listitem').filter({ hasText: lab.title })).toContainText('Done');
});

test('an opened file gets the verdict that it gets under Node, and no solution is sent', async ({
  page,
}) => {
  const bodies: Promise<string>[] = [];
  page.on('response', (response) => bodies.push(response.text().catch(() => '')));
  await page.goto('labs/segment-size/');
  await expect(editorOf(page)).toBeVisible();
  const sent = (await Promise.all(bodies)).join();
  expect([sent.includes('print_text'), sent.includes('print_size')]).toEqual([true, false]);

  const source = personalizeSource(lab.solution!, variantOf(lab)).replace(
    'lsl     eax, edx',
    'lsl ax, dx',
  );
  const checker = new LabChecker(lab);
  const { checks } = checker.check(checker.assemble(source).program);
  await page.locator('input[type=file]').setInputFiles({
    name: 'MY.ASM',
    mimeType: 'text/plain',
    buffer: Buffer.from(`\uFEFF${source}`, 'utf16le'),
  });
  await expect(page.getByText('Your program was replaced.')).toBeVisible();
  await page.getByRole('button', { name: 'Check my program' }).click();
  const contrasts = checks.flatMap(({ failure }) =>
    failure ? [failure.expected!, failure.seen!] : [],
  );
  expect(contrasts.length).toBeGreaterThan(0);
  await expect(checksOf(page).getByRole('definition')).toHaveText(contrasts);

  const downloading = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download' }).click();
  expect(readFileSync(await (await downloading).path(), 'utf8')).toBe(source);
});

test('with storage blocked, the student is told and can still work', async ({ page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException('Full', 'QuotaExceededError');
    };
  });
  await page.goto('labs/segment-size/');
  await editorOf(page).click();
  await page.keyboard.press('Control+A');
  await page.keyboard.insertText('org 100h\njmp $');
  await expect(page.getByText('is not saving your work')).toBeVisible();
  await page.keyboard.press('Control+Enter');
  await expect(checksOf(page)).toContainText('still running');
});

test('a failure at another load address is replayed at that address', async ({ page }) => {
  const moved = readLab('content/labs/07-read-a-base');
  const source = personalizeSource(moved.solution!, variantOf(moved)).replace(
    /mov +eax, dword ptr gdt_pointer \+ 2/,
    'mov eax, offset gdt\nadd eax, 8000h',
  );
  await page.goto('labs/read-a-base/');
  await typeInto(editorOf(page), source);
  await page.keyboard.press('Control+Enter');
  await expect(checksOf(page)).toContainText('at segment 2345h');
  await checksOf(page).getByRole('button', { name: 'Go to step' }).first().click();
  await page.getByRole('tab', { name: 'Registers' }).click();
  await expect(page.getByRole('tabpanel', { name: 'in the machine' })).toContainText('00023450');
});
