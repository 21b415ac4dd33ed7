import { readFileSync } from 'node:fs';
import { expect, test, type Page } from '@playwright/test';
import { axeFindings } from './accessibility';
import { typeInto } from './classroom-page';
import { button, ENTERING, openLesson, typeProgram, watchErrors } from './lesson-page';
import { append, editor, saved, screen, start } from './workbench-page';

/** The GDT has three entries, and its limit on line 15 covers only two. */
const SHORT_GDT = `org 0x7C00
cli
lgdt [pointer]
mov eax, cr0
or al, 1
mov cr0, eax
jmp 8:main
main: mov ax, 16
mov es, ax
mov word [es:0], 0x0A21
hlt
gdt: dq 0
dq 0x00009A000000FFFF
dq 0x0000920B8000FFFF
pointer: dw 15
dd gdt`;

const reportOf = (page: Page) =>
  page.getByRole('region', { name: /^(Why it crashed|Why the check failed|Likely mistakes)$/ });
const undoOf = (page: Page) => button(page, /Undo the repair/);

let errors: string[];
test.use({ reducedMotion: 'reduce', viewport: { width: 1366, height: 650 } });
test.beforeEach(({ page }) => void (errors = watchErrors(page)));
test.afterEach(() => expect(errors).toEqual([]));

test('in the workbench, a repair is shown, applied and undone by keyboard', async ({ page }) => {
  const report = reportOf(page);
  // The editor joins changes that come soon after one another. With this clock, all of them do.
  await page.addInitScript(() => {
    const now = Date.now();
    Date.now = () => now;
  });
  await start(page, SHORT_GDT);
  await button(page, 'Assemble and run').click();
  await expect(report).toContainText('Confirmed');
  await expect(page.getByTestId('diagnosis-result')).toContainText('line 15');
  await expect(report.getByRole('link', { name: /^Selectors and/ })).toBeInViewport();
  await expect(report.getByRole('list', { name: 'Repair' })).toBeHidden();

  await button(page, 'Show the repair').press('Enter');
  await expect(report.locator('.removed')).toContainText('pointer: dw 15');
  expect(await axeFindings(page)).toEqual([]);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(screen(page)).toContainText('!');
  await saved(page);
  await expect(undoOf(page)).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(report.getByRole('heading', { level: 2 })).toBeFocused();
  await expect(editor(page)).toContainText('dw 15');

  await button(page, 'Show the repair').click();
  await button(page, 'Apply and run').click();
  await expect(undoOf(page)).toBeVisible();
  await editor(page).press('ControlOrMeta+z');
  await expect(editor(page)).toContainText('dw 15');
  await expect(undoOf(page)).toBeHidden();

  await button(page, 'Assemble and run').click();
  await button(page, 'Show the repair').click();
  await append(page, '; mine');
  await button(page, 'Apply and run').click();
  await expect(report.getByRole('alert')).toContainText('has changed since this run');
});

test('a program that hangs is offered the report', async ({ page }) => {
  await start(page, 'org 0x100\ncli\nagain: cmp byte [flag], 0\nje again\nret\nflag: db 0');
  await button(page, 'Assemble and run').click();
  await button(page, 'Look for mistakes').click();
  await expect(reportOf(page)).toContainText('What happened');
});

test("a lesson repairs the student's own edit, but not the program of a quiz @long", async ({
  page,
}) => {
  const source = readFileSync(
    'content/course/02-segments/03-entering-protected-mode/hasty.asm',
    'utf8',
  );
  const report = reportOf(page);
  await openLesson(page, ENTERING);
  await typeProgram(
    page,
    source
      .replace('mov  ebx, offset gdt', 'lea ebx, [eax + offset gdt]')
      .replace('$ - gdt - 1', '15'),
  );
  await button(page, 'Run').click();
  await button(page, 'Show the repair').click();
  await button(page, 'Apply and run').click();
  await expect(page.getByText('Halted')).toBeVisible();
  await undoOf(page).click();
  await expect(report).toContainText('dw 15');

  await button(page, 'Run it').click();
  await expect(report).toContainText('A quiz in this lesson asks you for the change.');
  await expect(button(page, 'Show the repair')).toBeHidden();
});

test('a lab shows the cause of a failed check, and never the repair', async ({ page }) => {
  const solution = readFileSync('content/labs/16-find-the-crash/solution.asm', 'utf8');
  const report = reportOf(page);
  const expectNoRepair = async () => {
    await expect(report).toContainText(/line 28.*Confirmed.*Finding the change is your task\./s);
    await expect(report).not.toContainText(/Show the repair|esp, 4/);
  };
  await page.goto('labs/find-the-crash/');
  await typeInto(editor(page), solution.replace('add  esp, 4', 'add  esp, 2'));
  await button(page, 'Check').click();
  await button(page, 'Find the cause').click();
  await expect(report).toHaveAccessibleName('Why the check failed');
  await expectNoRepair();

  await button(page, 'More').click();
  await button(page, 'Open in workbench').click();
  await button(page, 'Assemble and run').click();
  await expectNoRepair();
});
