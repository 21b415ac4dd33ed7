#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { addAsmCommand } from './asm';
import { addCheckCommand } from './check';
import { EXIT_USAGE, UsageError } from './exit-status';
import { addGradeCommand } from './grade';
import { addRunCommand } from './run';
import { addSiteCommands } from './site';

const cli = new Command('ringside')
  .description('Assembles and runs x86 programs, and says why they crash.')
  .version(version)
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride();

addAsmCommand(cli);
addRunCommand(cli);
addCheckCommand(cli);
addGradeCommand(cli);
addSiteCommands(cli);

// A reader such as `head` may close the pipe early, and that is not an error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

// The bundle is CommonJS, which runs faster because V8 folds its constants. It allows no top-level
// await.
cli.parseAsync().catch((error: unknown) => {
  if (error instanceof UsageError) console.error(`error: ${error.message}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : EXIT_USAGE;
});
