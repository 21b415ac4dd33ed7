import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Lowest first. A layer imports only from those before it. */
const LAYERS = ['x86', 'assembler', 'cpu', 'pc', 'debugger', 'exercise', 'ui'];
const MACHINE_LAYERS = ['cpu', 'pc'];
const OUTSIDE_LIB = ['routes', 'cli', 'markdown'];
const DOM_GLOBALS = ['window', 'document', 'navigator', 'location', 'localStorage', 'indexedDB'];

function layerRules(layer) {
  const barred = [...LAYERS.slice(LAYERS.indexOf(layer) + 1), ...OUTSIDE_LIB];
  if (MACHINE_LAYERS.includes(layer)) barred.push('assembler');
  const patterns = [
    {
      regex: `^((\\.\\./)+|\\$lib/)(${barred.join('|')})/`,
      message: `${layer}/ may not import from that layer: see docs/architecture.md.`,
    },
  ];
  const rules = { 'no-restricted-imports': ['error', { patterns }] };
  if (layer !== 'ui') {
    patterns.push({
      regex: '^(svelte|d3|node:|\\$app/|\\$lib/)',
      message: 'This layer runs in the browser and under Node alike.',
    });
    rules['no-restricted-globals'] = ['error', ...DOM_GLOBALS, 'process', 'Buffer'];
  }
  return { files: [`src/lib/${layer}/**`], rules };
}

export default defineConfig(
  { ignores: ['.svelte-kit/', 'build/', 'dist/', 'test-results/'] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      // The prerenderer and the browser tests follow every link.
      'svelte/no-navigation-without-resolve': 'off',
    },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['src/**/*.ts', 'src/**/*.svelte'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  LAYERS.map(layerRules),
);
