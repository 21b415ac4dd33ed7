const SCRIPT = /<script\b(?:"[^"]*"|[^>])*>([^]*?)<\/script>/g;
/** `import('…') then { a }` in an await block, or `import('…').then(({ a })` in an attribute. */
const LAZY_IMPORT = /(import\([^)]*\))(?:\s+then\s+|\.then\(\()(\{[^}]*\}|\w+)/g;

/** Knip's own reading of a component keeps only its static imports, and so misses what loads lazily. */
function svelte(text) {
  const scripts = [...text.matchAll(SCRIPT)].map(([, code]) => code.replace(/^\s*export /gm, ''));
  const lazy = [...text.matchAll(LAZY_IMPORT)].map(
    ([, call, names]) => `{ const ${names} = await ${call}; }`,
  );
  return [...scripts, ...lazy, 'export default {};'].join('\n');
}

const css = (text) =>
  (text.match(/@import '[^']+';/g) ?? []).join('\n').replaceAll('@import', 'import');

/** Knip finds the routes, the tests, the web workers and the package's scripts by itself. */
export default {
  entry: [
    'src/index.ts',
    'src/hooks.ts',
    'src/cli/{main,marking-worker,autograder}.ts',
    // The Vite plugin loads this one by its path, and the compiled lessons import the components.
    'src/markdown/modules.ts',
    'src/lib/ui/lesson/{LineNumber,LineRef,MachineSection,Note,Recap,Ref,RunLink,Term}.svelte',
    'src/lib/ui/quiz/Quiz.svelte',
    'static/early.js',
    'tests/**/record.ts',
    'tests/bench/*.bench.ts',
    'tests/browser/serve.ts',
    // These are bundled with changed source, and their exports are read from the bundle.
    'tests/cpu/fast-path/{checks,probe,faults/first-failure}.ts',
    'tests/sweeps/sweeps.ts',
  ],
  compilers: { svelte, css },
  // A type that its own file uses is mostly part of an exported signature.
  ignoreExportsUsedInFile: { interface: true, type: true },
  // ESLint's configuration names this parser in a string.
  ignoreDependencies: ['svelte-eslint-parser'],
  // This is esbuild's way to name an output, in the script `build:cli`.
  ignoreUnresolved: ['ringside=src/cli/main.ts'],
};
