import { expect, test } from '@playwright/test';
import { zipSync } from 'fflate';
import { axeFindings } from './accessibility';
import { button, openLesson, register, status, tab, WALK, watchErrors } from './lesson-page';
import {
  append,
  buildStatus,
  downloaded,
  drop,
  editor,
  openWorkbench,
  screen,
  shareLink,
  start,
} from './workbench-page';

const ECHO = 'org 0x100\nagain: mov ah, 1\nint 0x21\ninc bx\njmp again\n';

let errors: string[];
test.use({ reducedMotion: 'reduce' });
test.beforeEach(({ page }) => void (errors = watchErrors(page)));
test.afterEach(() => expect(errors).toEqual([]));

test('errors, completion, breakpoints and values while a program is written', async ({ page }) => {
  await start(page, 'org 0x100\nLIMIT equ 0x67\nmov ax, LIMIT\nmov cs, ax');
  const problems = page.getByRole('list', { name: 'Errors and warnings' });
  await expect(problems).toContainText(/Line\s+4:.*far jump/s);
  await expect(page.locator('.cm-lint-marker-error')).toHaveCount(1);
  await expect(page.locator('.cm-line .tok-directive').first()).toHaveText('org');
  expect(await axeFindings(page)).toEqual([]);

  await button(page, 'Line 4').click();
  await page.keyboard.press('Shift+Home');
  await page.keyboard.type('mov bx, LIM');
  await expect(page.getByRole('option', { name: /LIMIT/ })).toBeVisible();
  await page.keyboard.press('Tab');
  await page.keyboard.type('\nret');
  await expect(buildStatus(page)).toHaveText('NASM · DOS .COM · 7 bytes');

  await page.locator('.cm-lineNumbers .cm-gutterElement:visible', { hasText: '4' }).click();
  await editor(page).press('ControlOrMeta+Home');
  await page.keyboard.press('Enter');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(status(page)).toContainText('step 1 ');
  await expect(page.locator('.cm-current-line')).toHaveText('mov bx, LIMIT');
  await page.locator('.cm-line .tok-register', { hasText: 'ax' }).hover();
  await expect(page.locator('.cm-value')).toHaveText('AX = 0067h = 103');

  await append(page, '\nnop');
  await button(page, 'Load the new one').click();
  await expect(status(page)).toContainText('step 0 ');
});

test('a zip with an include, an encoding, and the downloads', async ({ page }) => {
  const source =
    '.model tiny\n.code\norg 100h\ns: mov ah,9\nlea dx,m\nint 21h\nret\ninclude M.INC\nend s';
  const text = Buffer.from("m db '\xcf\xf0\xe8\xe2\xe5\xf2$'", 'latin1');
  await openWorkbench(page);
  await drop(page, { 'lab.zip': zipSync({ 'lab/a.asm': Buffer.from(source), 'lab/m.inc': text }) });
  await button(page, 'Assemble and run').click();
  await expect(screen(page)).toHaveText('Привет');

  await tab(page, 'm.inc').click();
  await button(page, 'Encoding: CP1251').click();
  expect(await axeFindings(page)).toEqual([]);
  await page.getByRole('radio', { name: /KOI8-R.*оПХБЕР/ }).check();
  await page.keyboard.press('Escape');
  await button(page, 'Assemble and run').click();
  await expect(screen(page)).toHaveText('оПХБЕР');

  const get = async (name: RegExp) => {
    await button(page, 'Download').click();
    return downloaded(page, name);
  };
  const [binary, listing, image] = [
    await get(/^Binary/),
    await get(/^Listing/),
    await get(/^Bootable/),
  ];
  expect([binary.name, ...binary.bytes.subarray(0, 2)]).toEqual(['a.com', 0xb4, 9]);
  expect(listing.bytes.toString()).toMatch(/4 00000100 B409 +s: mov ah,9/);
  expect([image.bytes.length, image.bytes.readUInt16LE(510)]).toEqual([1_474_560, 0xaa55]);

  await drop(page, { 'a.com': binary.bytes });
  await expect(buildStatus(page)).toHaveText(/^DOS .COM/);
  await button(page, 'Settings').click();
  await page.getByLabel('Screen code page').selectOption('cp866');
  await button(page, 'Assemble and run').click();
  await expect(screen(page)).toHaveText('оПХБЕР');
});

test('a crash leads to its line, on a phone in the dark too', async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 360, height: 740 });
  await openWorkbench(page);
  await button(page, /^Find the mistake/).click();
  await button(page, 'Assemble and run').click();
  await expect(page.getByRole('region', { name: 'Why it crashed' })).toContainText('line 18');
  await tab(page, 'Editor').click();
  await page.locator('.cm-lint-marker-warning').hover();
  await expect(page.locator('.cm-tooltip-lint')).toContainText('limit');
  expect(await axeFindings(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test('a link carries the program, the step and the keys @firefox', async ({ page, browser }) => {
  await start(page, ECHO);
  await button(page, 'Assemble and run').click();
  await page.getByLabel(/^Keyboard/).pressSequentially('hi');
  await expect(screen(page)).toHaveText('hi');
  await expect(page.getByText('Waiting for a key')).toBeVisible();
  await button(page, 'Back').click();
  const step = await status(page).innerText();

  const other = await browser.newPage();
  await other.goto(await shareLink(page));
  await expect(status(other)).toHaveText(step);
  await expect(register(other, 'ebx')).toContainText('00000002');
  await expect(other).toHaveURL(/workbench\/$/);
  await other.close();
});

test('a lesson opens in the workbench at its step, and a lab with its text @long', async ({
  page,
}) => {
  await openLesson(page, WALK);
  await expect(status(page)).toContainText('paging on');
  await button(page, 'Step').click();
  const step = await status(page).innerText();
  await button(page, 'More').click();
  await button(page, 'Open in workbench').click();
  await expect(tab(page, 'flat.inc')).toBeVisible();
  await expect(status(page)).toHaveText(step);

  await page.goto('labs/print-hex/');
  await append(page, ';');
  await page.keyboard.insertText('\n; my own line');
  await button(page, 'Open in workbench').click();
  await expect(status(page)).toContainText('step 0 ');
  await append(page, '!');
  await expect(editor(page)).toContainText('; my own line!');
});
