import { dev } from '$app/environment';
import { sitePath } from './site-path';

/** The download waits this long, so that it does not slow the page that is loading. */
const DELAY_MS = 3000;

/** Registers the service worker that caches the whole site, unless the page is in a frame. */
export function keepForOffline(): void {
  if (dev || window.top !== window || !('serviceWorker' in navigator)) return;
  setTimeout(() => {
    // A browser that blocks storage refuses, and the site goes on working online.
    navigator.serviceWorker.register(sitePath('/service-worker.js')).catch(() => {});
  }, DELAY_MS);
}
