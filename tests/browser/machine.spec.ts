import { expect, test } from '@playwright/test';
import {
  button,
  currentLine,
  flatProgram,
  openLesson,
  register,
  status,
  tab,
  typeProgram,
  WALK,
} from './lesson-page';

test.use({ reducedMotion: 'reduce' });
test.beforeEach(({ page }) => openLesson(page, WALK));

test('an endless loop leaves the page alive, and can be paused', async ({ page }) => {
  await typeProgram(page, flatProgram('first: inc eax\njmp first'));
  await expect(currentLine(page)).toContainText('inc eax');
  await button(page, 'Run').click();
  await expect(status(page)).toContainText(/step \d+,\d{3},\d{3}/);
  await tab(page, 'Registers').click();
  await button(page, 'Pause').click();
  await expect(button(page, 'Run')).toBeVisible();
  await button(page, 'Restore the program').click();
  await expect(currentLine(page)).toContainText('[0x00C05234]');
});

test('an error in an edit is named, and the text is kept', async ({ page }) => {
  await typeProgram(page, flatProgram('first: mov ax, bl'));
  await expect(page.getByRole('alert')).toContainText('Line 4');
  await tab(page, 'Screen').click();
  await tab(page, 'Source').click();
  await expect(page.locator('.cm-content')).toContainText('mov ax, bl');
});

test('breakpoints, run to line and step over work from the keyboard', async ({ page }) => {
  await typeProgram(page, flatProgram('first: nop\nnop\nprint "A"\ninc eax\ninc ebx\nfinish'));
  await expect(currentLine(page)).toContainText('first');
  const source = page.getByRole('grid', { name: /^Source/ });
  for (const key of ['ArrowDown', 'Enter', 'r']) await source.press(key);
  await expect(currentLine(page)).toContainText('5, breakpoint');
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowRight', 'Enter'])
    await source.press(key);
  await expect(currentLine(page)).toContainText('inc ebx');
  await source.press('o');
  await expect(currentLine(page)).toContainText('finish');
});

test('an edit changes what the instruction does, and can be undone', async ({ page }) => {
  await tab(page, 'Memory').click();
  await page.getByRole('textbox', { name: /^Address/ }).fill('12014');
  await page.keyboard.press('Enter');
  await page.locator(`[data-key="memory:${0x12014}"]`).click();
  const value = page.getByRole('textbox', { name: 'Value in hex', exact: true });
  await value.fill('1FF');
  await value.press('Enter');
  await expect(page.getByRole('alert')).toContainText('at most 2 hex digits');
  await value.fill('2');
  await value.press('Enter');
  await page.keyboard.press('Escape');
  await expect(page.locator('.deck [data-figure]')).toContainText('#PF(0)');
  await button(page, 'Undo edit').click();
  await expect(page.locator('.deck [data-figure]')).toContainText('00205234');
});

test('typed keys reach a program, its tone shows, and a missing service is named', async ({
  page,
}) => {
  const program = `%include "boot.inc"
    start: sti
    first: mov ah, 0
    int 0x16
    mov ah, 0x0E
    int 0x10
    mov al, 0x80
    int 0x10
    mov al, 0xB6
    out 0x43, al
    mov ax, 1193
    out 0x42, al
    mov al, ah
    out 0x42, al
    mov al, 3
    out 0x61, al
    mov ax, 0x4F02
    int 0x10
    jmp first`;
  await typeProgram(page, program);
  await expect(currentLine(page)).toContainText('first');
  await button(page, 'Run').click();
  await expect(page.getByText('Waiting for a key')).toBeVisible();
  await page.getByRole('textbox', { name: /^Keyboard/ }).pressSequentially('Hi');
  await expect(page.getByTestId('screen-text')).toHaveText('HÇiÇ');
  await page.getByRole('combobox', { name: 'Code page' }).selectOption('cp866');
  await expect(page.getByTestId('screen-text')).toHaveText('H\u0410i\u0410');
  await button(page, /Mute.*1000 Hz/).click();
  await expect(button(page, /Mute/)).toHaveAttribute('aria-pressed', 'true');
  await expect(page.getByText(/does not have: INT 10h/)).toBeVisible();
});

test('a wait on the timer is not over before its time', async ({ page }) => {
  await typeProgram(
    page,
    '%include "boot.inc"\nstart: sti\nfirst: mov cx, 19\ntick: hlt\nloop tick\ncli\nhlt',
  );
  await expect(currentLine(page)).toContainText('first');
  const started = Date.now();
  await button(page, 'Run').click();
  await expect(page.getByText('Halted')).toBeVisible();
  // 18 whole ticks at 18.2 a second. A slow machine can only take longer.
  expect(Date.now() - started).toBeGreaterThan(900);
});

test('a table of 8,192 descriptors draws only the rows in view', async ({ page }) => {
  const code =
    'mov dword [0x20FFFC], 0x00CF9200\nlgdt [big]\nfirst: hlt\nbig: dw 0xFFFF\ndd 0x200000';
  await typeProgram(page, flatProgram(code));
  await expect(currentLine(page)).toContainText('first');
  await tab(page, 'Registers').click();
  await expect(register(page, 'gdtr')).toContainText('limit FFFF');
  await button(page, 'More').click();
  await button(page, 'Show every panel').click();
  await tab(page, 'GDT').click();
  const table = page.getByRole('grid', { name: 'GDT' });
  await table.press('End');
  await expect(table.locator('[data-key="gdt:8191"]')).toContainText(/FFF8.*writable data/);
  expect(await table.getByRole('row').count()).toBeLessThan(40);
});
