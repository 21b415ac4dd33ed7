/// <reference lib="webworker" />
/**
 * Keeps one whole build of the site, so that it works offline after a visit to any page. A newer
 * build is fetched beside it, and takes over when the last tab that uses the older one has closed.
 */
import { version } from '$service-worker';

const worker = self as unknown as ServiceWorkerGlobalScope;
const { scope } = worker.registration;
// Several copies of the site may share an origin.
const PREFIX = `ringside ${scope} `;
const CACHE = PREFIX + version;
const DOWNLOADS_AT_ONCE = 4;

async function download(path: string): Promise<Response> {
  // Only the files below _app/immutable have their content's hash in their name.
  const cache = path.includes('/immutable/') ? 'default' : 'no-cache';
  const response = await fetch(scope + path, { cache });
  if (!response.ok) throw new Error(`${path}: ${response.status}`);
  // Some hosts redirect index.html to its folder, and a page may not be served from a redirect.
  return response.redirected ? new Response(await response.blob(), response) : response;
}

async function keepSite(): Promise<void> {
  const cache = await caches.open(CACHE);
  // Written by markdown/finish-site.ts, since the search index is made after this file is built.
  const list = await download('files.json');
  const paths: string[] = await list.clone().json();
  await cache.put(`${scope}files.json`, list);
  const keepRest = async (): Promise<void> => {
    for (let path; (path = paths.pop());) await cache.put(scope + path, await download(path));
  };
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, keepRest));
}

async function takeOver(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function respond(request: Request): Promise<Response> {
  const { origin, pathname } = new URL(request.url);
  const file = origin + pathname.replace(/\/$/, '/index.html');
  return (await caches.match(file, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener('install', (event) => event.waitUntil(keepSite()));
worker.addEventListener('activate', (event) => event.waitUntil(takeOver()));
worker.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method === 'GET' && request.url.startsWith(scope))
    event.respondWith(respond(request));
});
