import { expect, test, type Page } from '@playwright/test';
import { axeFindings } from './accessibility';
import { watchUntil } from './lesson-page';

async function openQuiz(page: Page, lesson: string, question: string) {
  await page.goto(`course/${lesson}/`);
  await expect(page.getByRole('button', { name: 'Next hop' })).toBeVisible();
  const quiz = page.locator('form.quiz', { hasText: question });
  const check = () => quiz.getByRole('button', { name: 'Check' }).click();
  return { quiz, check, verdict: quiz.getByRole('status') };
}

test('a value is explained when unreadable, hinted at when wrong, and can be watched', async ({
  page,
}) => {
  const { quiz, verdict } = await openQuiz(page, 'paging/the-two-level-walk', '00C06ABC');
  const answer = async (text: string) => {
    await quiz.getByRole('textbox').fill(text);
    await page.keyboard.press('Enter');
  };
  await answer('15OABC');
  await expect(verdict).toContainText('letter O');
  await expect(quiz).toHaveAttribute('data-attempts', '0');
  await answer('150ABD');
  await expect(verdict).toContainText('off by one');
  await answer('00150АВСh');
  await expect(verdict).toContainText('Right.');
  await expect(quiz).toHaveAttribute('data-attempts', '2');
  expect(await axeFindings(page, 'form.quiz')).toEqual([]);
  await watchUntil(page, '00150ABC');
});

test('a fault is predicted with its error code, and a state is mended', async ({ page }) => {
  const { quiz, check, verdict } = await openQuiz(page, 'privilege/call-gates', 'directly');
  await quiz.getByLabel('Outcome').selectOption({ label: '#GP General protection' });
  await quiz.getByLabel('Error code').fill('0');
  await check();
  await expect(verdict).toContainText('the error code names it');
  await quiz.getByLabel('Error code').fill('0x0008');
  await check();
  await expect(verdict).toContainText('Right.');

  const fix = page.locator('form.quiz', { hasText: 'Change a DPL' });
  await fix.getByRole('button', { name: 'Check' }).click();
  await expect(fix).toHaveAttribute('data-result', 'wrong');
  await fix.getByLabel("The gate's DPL").fill('3');
  await page.keyboard.press('Enter');
  await expect(fix).toHaveAttribute('data-result', 'right');
});

test('code is mended, and neither a typo nor an endless loop stops the page', async ({ page }) => {
  const { quiz, check, verdict } = await openQuiz(
    page,
    'paging/the-two-level-walk',
    'Make the star',
  );
  const code = quiz.getByRole('textbox');
  const original = await code.inputValue();
  await code.fill('mvo eax, 1');
  await check();
  await expect(verdict).toContainText('does not assemble');
  await code.fill('jmp $');
  await check();
  await expect(verdict).toContainText('still running');
  await code.fill(original.replace('0x207000', '184 << 12'));
  await check();
  await expect(verdict).toContainText('Right.');
  await expect(quiz.getByText('(met)')).toHaveCount(2);
});
