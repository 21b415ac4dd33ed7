import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lessonFiles } from '../../src/markdown/lesson-source';

// The build checks that the step has the figure.
test.each(lessonFiles())('%s opens on a figure with a caption', (file) => {
  const [firstMachine] = /<Machine[^>]*>/.exec(readFileSync(file, 'utf8'))!;
  expect(firstMachine).toMatch(/\sopening="[^"]+"\s+caption="[^"]+\."/);
});
