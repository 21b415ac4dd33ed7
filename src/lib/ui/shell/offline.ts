import { dev } from '$app/environment';
import { sitePath } from './site-path';

/** The page that was asked for gets the network to itself for this long. */
const DELAY_MS = 3000;

/** Has the service worker keep the whole site. A copy in another site's frame does not. */
export function keepForOffline(): void {
  if (dev || window.top !== window || !('serviceWorker' in navigator)) return;
  setTimeout(() => {
    // A browser that blocks storage refuses, and the site goes on working online.
    navigator.serviceWorker.register(sitePath('/service-worker.js')).catch(() => {});
  }, DELAY_MS);
}
