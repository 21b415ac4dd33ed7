import { readFileSync } from 'node:fs';
import { expect, test, type Page } from '@playwright/test';
import { button, status, tab } from './lesson-page';
import {
  append,
  downloaded,
  drop,
  editor,
  openWorkbench,
  saved,
  shareLink,
  start,
} from './workbench-page';

const SAVED = JSON.parse(readFileSync('tests/ui/workbench/fixtures/saved-1.json', 'utf8'));

function store(page: Page, id: string, saved: typeof SAVED) {
  return page.evaluate(
    ([id, { record, blobs }]) =>
      new Promise((resolve) => {
        const request = indexedDB.open('ringside-workbench');
        request.onsuccess = () => {
          const programs = request.result
            .transaction('programs', 'readwrite')
            .objectStore('programs');
          programs.put(record, `project:${id}`);
          programs.put(
            blobs.map((bytes: number[]) => Uint8Array.from(bytes)),
            `blobs:${id}`,
          );
          programs.transaction.oncomplete = resolve;
        };
      }),
    [id, saved],
  );
}

test('work survives a reload, a second tab, a link and a drop', async ({ page, context }) => {
  await start(page, 'nop');
  const link = await shareLink(page);
  await append(page, ' ; one');
  await saved(page);
  await page.reload();
  await expect(editor(page)).toHaveText('nop ; one');

  const second = await context.newPage();
  await openWorkbench(second);
  await append(second, ' two');
  await expect(editor(page)).toHaveText('nop ; one two');
  await second.close();

  await page.goto(link);
  await expect(editor(page)).toHaveText('nop');
  await drop(page, { 'mine.asm': 'hlt' });
  await expect(editor(page)).toHaveText('hlt');
  await page.goto(link.slice(0, -9));
  await expect(page.getByText('This link is damaged or cut short.')).toBeVisible();
  await expect(editor(page)).toHaveText('hlt');

  await button(page, 'Programs').click();
  await expect(page.getByRole('button', { name: /^mine/ })).toHaveCount(3);
  await page.getByRole('button', { name: 'Delete mine' }).last().click();
  await expect(page.getByRole('button', { name: /^mine/ })).toHaveCount(2);
  await button(page, 'Bring it back').click();
  await expect(editor(page)).toHaveText('nop ; one two');
});

test('two tabs that write at once both keep their text @long', async ({ page, context }) => {
  await context.addInitScript(() => (BroadcastChannel.prototype.postMessage = () => {}));
  await start(page, 'nop');
  await saved(page);
  const second = await context.newPage();
  await openWorkbench(second);
  await append(second, ' ; second');
  await saved(second);
  await append(page, ' ; first');
  await expect(page.getByText('Both versions are kept')).toBeVisible();
  await saved(page);
  await Promise.all([page.reload(), second.reload()]);
  await expect(editor(page)).toHaveText('nop ; first');
  await expect(editor(second)).toHaveText('nop ; second');
});

test('what version 1 stored opens, and what a newer version stored is left alone', async ({
  page,
}) => {
  await openWorkbench(page);
  await store(page, 'old', SAVED);
  await store(page, 'new', { ...SAVED, record: { ...SAVED.record, version: 2 } });
  await page.reload();
  await button(page, 'Assemble and run').click();
  await expect(status(page)).not.toContainText('step 0 ');
  await expect(page.locator('.cm-current-line')).toHaveText('here: jmp here');
  await tab(page, 'disk.img').click();
  await expect(page.getByText('4 bytes. It is the ATA disk')).toBeVisible();
  await button(page, 'Programs').click();
  await expect(page.getByText(/format version 2.*left as it is/)).toBeVisible();
});

for (const [says, method, name] of [
  ['blocks storage', 'open', 'SecurityError'],
  ['storage is full', 'put', 'QuotaExceededError'],
]) {
  test(`when the browser ${says.replace('storage is', 'is')}, the file is offered`, async ({
    page,
  }) => {
    await page.addInitScript(
      ([method, name]) => {
        const { prototype } = method === 'open' ? IDBFactory : IDBObjectStore;
        Object.assign(prototype, {
          [method]() {
            throw new DOMException('Refused', name);
          },
        });
      },
      [method, name],
    );
    await start(page, 'nop');
    await append(page, ' ; unsaved');
    await expect(page.getByText(says)).toBeVisible();
    await drop(page, { 'other.asm': 'hlt' });
    await expect(editor(page)).toHaveText('hlt');
    const { bytes } = await downloaded(page, /Download “mine”/);
    expect(bytes.toString()).toBe('nop ; unsaved');
  });
}
