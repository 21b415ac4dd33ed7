/** The lesson page, in Chromium, from the built site: run `npm run build` first. */
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { chromium, type Page } from '@playwright/test';
import sirv from 'sirv';
import { findChromium } from '../browser/find-browser';
import {
  button,
  currentLine,
  flatProgram,
  openLesson,
  status,
  tab,
  typeProgram,
  WALK,
} from '../browser/lesson-page';
import { median, type Measure } from './measure';

const LOADS = 9;
/** A new window keeps the browser busy for a while, which is no part of loading a page. */
const SETTLE_MS = 1000;
const STEPS = 60;
const RUN_MS = 4000;

/** 8,192 descriptors and 1,024 page tables, and then a loop that never ends. */
const BIG_TABLES = flatProgram(`map_low_memory
  mov edi, DIRECTORY + 4
  mov eax, LOW_TABLE | 3
  mov ecx, 1023
  rep stosd
  mov edi, 0x200000
  mov eax, 0x00CF9200
  mov ecx, 16384
  rep stosd
  lgdt [big]
  enable_paging
first: add ebx, 0x401004
  mov eax, [ebx]
  mov [0x300000], eax
  jmp first
big: dw 0xFFFF
  dd 0x200000`);

/** The gzipped script that a lesson has loaded once its first figure is drawn, and how far it shifted. */
async function weigh(page: Page, path: string) {
  await page.goto(path, { waitUntil: 'networkidle' });
  const { scripts, shift } = await page.evaluate(() => {
    const shifts = new PerformanceObserver(() => {});
    shifts.observe({ type: 'layout-shift', buffered: true });
    return {
      scripts: performance.getEntriesByType('resource').map(({ name }) => new URL(name).pathname),
      shift: shifts.takeRecords().reduce((sum, entry) => sum + entry.toJSON().value, 0),
    };
  });
  const files = [...new Set(scripts)].filter((file) => file.endsWith('.js'));
  const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(`build${file}`)).length, 0);
  return { kilobytes: bytes / 1000, shift };
}

/** From the start of a navigation, with nothing cached, until a press of Step and its figure have been painted. */
async function firstStep(page: Page) {
  await page.waitForTimeout(SETTLE_MS);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Emulation.setCPUThrottlingRate', { rate: 4 });
  await page.goto(WALK, { waitUntil: 'commit' });
  return page.evaluate(async () => {
    const frame = () => new Promise(requestAnimationFrame);
    const line = () => document.querySelector('[data-key^="line:"][aria-current]')?.textContent;
    while (!line()?.includes('same:') || document.querySelector('.status .badge')) await frame();
    document.querySelector<HTMLElement>('[aria-keyshortcuts="s"]')!.click();
    while (!line()?.includes('first:') || !document.querySelector('.stage .shape')) await frame();
    await frame();
    return performance.now();
  });
}

/**
 * Main-thread time from an action at the start of a frame until that frame has been handed over to
 * be drawn: script, style, layout and paint.
 */
function frameTimes(page: Page, action: 'step' | 'scroll') {
  return page.evaluate(
    async ([action, count]) => {
      const times = [];
      for (let round = 0; round < count; round++) {
        await new Promise((resolve) => setTimeout(resolve, 30));
        await new Promise(requestAnimationFrame);
        const start = performance.now();
        if (action === 'step')
          document.querySelector<HTMLElement>('[aria-keyshortcuts="s"]')!.click();
        else {
          const grid = [...document.querySelectorAll('[role="grid"]')][1];
          grid.scrollTop = (grid.scrollHeight * round) / count;
          grid.dispatchEvent(new Event('scroll'));
        }
        await new Promise((resolve) => {
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = resolve;
          port2.postMessage(0);
        });
        times.push(performance.now() - start);
      }
      return times;
    },
    [action, STEPS] as const,
  );
}

/** The longest wait of a timer that asks to run as often as it can, which no task can exceed. */
async function longestTaskWhileRunning(page: Page) {
  await button(page, 'More').click();
  await page.getByRole('checkbox', { name: 'Run in real time' }).uncheck();
  await page.keyboard.press('Escape');
  const longest = await page.evaluate(async (duration) => {
    document.querySelector<HTMLElement>('[aria-keyshortcuts="r"]')!.click();
    let longest = 0;
    for (let last = performance.now(), end = last + duration; last < end;) {
      await new Promise((resolve) => setTimeout(resolve));
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
    }
    return longest;
  }, RUN_MS);
  await button(page, 'Pause').click();
  const steps = Number(/[\d,]+/.exec(await status(page).innerText())![0].replaceAll(',', ''));
  return { longest, rate: steps / RUN_MS / 1000 };
}

export default async function (): Promise<Measure[]> {
  if (!existsSync('build/files.json')) throw new Error('Run npm run build first.');
  const server = createServer(sirv('build')).listen(0, '127.0.0.1');
  const browser = await chromium.launch({ executablePath: findChromium() });
  const baseURL = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const newPage = () =>
    browser.newPage({ baseURL, viewport: { width: 1440, height: 900 }, serviceWorkers: 'block' });
  try {
    const firstSteps = [];
    for (let load = 0; load < LOADS; load++) {
      const page = await newPage();
      firstSteps.push(await firstStep(page));
      await page.close();
    }

    const page = await newPage();
    const lessons = (JSON.parse(readFileSync('build/files.json', 'utf8')) as string[])
      .filter((file) => /^course\/.+\/.+\/index.html$/.test(file))
      .map((file) => file.replace('index.html', ''));
    const weights = [];
    for (const path of lessons) weights.push(await weigh(page, path));

    await openLesson(page, WALK);
    await typeProgram(page, BIG_TABLES);
    await currentLine(page).getByText('first').waitFor();
    const step = median(await frameTimes(page, 'step'));
    const directory = median(await frameTimes(page, 'scroll'));
    await button(page, 'More').click();
    await button(page, 'Show every panel').click();
    await tab(page, 'GDT').click();
    const descriptors = median(await frameTimes(page, 'scroll'));
    await tab(page, 'Registers').click();
    const { longest, rate } = await longestTaskWhileRunning(page);

    const heaviest = Math.max(...weights.map(({ kilobytes }) => kilobytes));
    const shift = Math.max(...weights.map(({ shift }) => shift));
    return [
      {
        name: `gzipped script, heaviest of ${lessons.length} lessons`,
        value: heaviest,
        unit: 'kB',
        atMost: 250,
      },
      { name: 'layout shift while loading, worst lesson', value: shift, unit: '', atMost: 0.01 },
      {
        name: 'first step with the CPU slowed 4 times',
        value: median(firstSteps),
        unit: 'ms',
        atMost: 1700,
      },
      { name: 'step to screen, median', value: step, unit: 'ms', atMost: 16 },
      {
        name: 'frame while scrolling 8,192 descriptors, median',
        value: descriptors,
        unit: 'ms',
        atMost: 16,
      },
      {
        name: 'frame while scrolling 1,024 page tables, median',
        value: directory,
        unit: 'ms',
        atMost: 16,
      },
      { name: 'longest task while running', value: longest, unit: 'ms', atMost: 50 },
      { name: 'speed of that run', value: rate, unit: 'M steps/s' },
    ];
  } finally {
    await browser.close();
    server.close();
  }
}
