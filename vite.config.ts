import { sveltekit } from '@sveltejs/kit/vite';
import { defineConfig } from 'vitest/config';
import { chunks } from './src/markdown/chunks.ts';
import { keepCodeUntranslated } from './src/markdown/keep-code-untranslated.ts';
import { content } from './src/markdown/vite-plugin.ts';

export default defineConfig({
  plugins: [content(), keepCodeUntranslated(), sveltekit(), chunks()],
  server: { port: Number(process.env.PORT ?? 5173) },
  test: {
    include: ['tests/**/*.test.ts'],
    // No test is timed. The limit only ends a hang, so it leaves room for a slow, busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    // Vitest would keep one core back, which on two cores halves the speed.
    maxWorkers: process.env.CI ? '100%' : undefined,
  },
});
