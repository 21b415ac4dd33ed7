import { defineConfig } from '@playwright/test';
import { findChromium, findFirefox } from './tests/browser/find-browser';
import { IS_FULL_RUN } from './tests/full-run';

/** Set SITE_URL to test a server that is already running instead of the built site. */
const running = process.env.SITE_URL;
const baseURL = running ?? `http://127.0.0.1:${process.env.PORT ?? 4173}/any/path/`;
const firefox = findFirefox();

export default defineConfig({
  testDir: 'tests/browser',
  testMatch: '**/*.spec.ts',
  grepInvert: IS_FULL_RUN ? undefined : /@long/,
  fullyParallel: true,
  forbidOnly: true,
  workers: process.env.CI ? 2 : 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'line',
  // The service worker would copy the whole site for every test. site.spec.ts allows it.
  use: { baseURL, serviceWorkers: 'block', viewport: { width: 1440, height: 900 } },
  webServer: running ? [] : { command: `tsx tests/browser/serve.ts ${baseURL}`, url: baseURL },
  projects: [
    { name: 'chromium', use: { launchOptions: { executablePath: findChromium() } } },
    {
      name: 'firefox',
      grep: /@firefox/,
      testMatch: IS_FULL_RUN ? '**/*.spec.ts' : '**/lesson.spec.ts',
      use: {
        browserName: 'firefox' as const,
        channel: 'moz-firefox',
        launchOptions: { executablePath: firefox },
      },
    },
  ].filter(({ name }) => name !== 'firefox' || firefox),
});
