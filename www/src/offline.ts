// The service worker. The page comes from the network while there is one, so a new release shows at once.
// Its other files have hashes in their names, so a copy of one is never out of date.

interface Lasting extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface Fetching extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

/** Milliseconds to wait for a network that neither answers nor fails. */
const PATIENCE = 4_000;

const folder = new URL(".", location.href).href;
const page = `${folder}index.html`;
const files = RELEASE.files.map((file) => folder + file);
const parts = Object.values(CORES.parts).map((file) => folder + file);
// Several copies of the site may share an origin.
const family = `contractum ${folder} `;
const cacheName = family + RELEASE.hash;

async function keep(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll([new Request(page, { cache: "reload" }), ...files]);
}

/** This runs only once every tab of the older release is closed, as one may yet need its worker's script. */
async function forgetOlderReleases(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(family) && name !== cacheName);
  await Promise.all(older.map((name) => caches.delete(name)));
}

async function newestPage(request: Request): Promise<Response> {
  const kept = await caches.match(page, { cacheName });
  if (!kept) return fetch(request);
  // A browser refuses to open a page that says it was redirected, as some hosts do with index.html.
  const copy = new Response(kept.body, kept);
  const fresh = fetch(request, { cache: "no-cache" }).catch(() => copy);
  return Promise.race([fresh, new Promise<Response>((settle) => setTimeout(settle, PATIENCE, copy))]);
}

async function keptFile(request: Request): Promise<Response> {
  // The whole core can stand in for any part, so no part is kept.
  const kept = parts.includes(request.url) ? folder + CORES.whole : request;
  return (await caches.match(kept, { cacheName })) ?? fetch(request);
}

addEventListener("install", (event) => (event as Lasting).waitUntil(keep()));
addEventListener("activate", (event) => (event as Lasting).waitUntil(forgetOlderReleases()));
addEventListener("fetch", (event) => {
  const fetching = event as Fetching;
  const { request } = fetching;
  // A course's own pages may lie in the same folder, and are left alone.
  if ([folder, page].includes(request.url.replace(/[?#].*/, ""))) fetching.respondWith(newestPage(request));
  else if ([...files, ...parts].includes(request.url)) fetching.respondWith(keptFile(request));
});

export {};
