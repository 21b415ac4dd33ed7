import adapter from '@sveltejs/adapter-static';

/** @type {import('@sveltejs/kit').Config} */
export default {
  // src/markdown/vite-plugin.ts has made Svelte of the Markdown before the compiler sees it.
  extensions: ['.svelte', '.md'],
  kit: {
    adapter: adapter(),
    paths: { relative: true },
    // A style sheet this small is not worth a request.
    inlineStyleThreshold: 4000,
    serviceWorker: { register: false },
    csp: {
      mode: 'hash',
      directives: {
        'default-src': ['self'],
        // Pagefind is WebAssembly. Nothing may evaluate a string as script.
        'script-src': ['self', 'wasm-unsafe-eval'],
        // d3, CodeMirror and shiki write style attributes.
        'style-src': ['self', 'unsafe-inline'],
        'img-src': ['self', 'data:'],
        'font-src': ['self', 'data:'],
        'object-src': ['none'],
        'base-uri': ['none'],
        'form-action': ['self'],
      },
    },
  },
};
