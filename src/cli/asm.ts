import { resolve } from 'node:path';
import type { Command } from 'commander';
import { formatListing } from '../lib/assembler/listing';
import { EXIT_FAILURE, UsageError } from './exit-status';
import { writeOutput } from './files';
import { addSourceOptions, assembleFile, type SourceFlags } from './source';

interface AsmFlags extends SourceFlags {
  output: string;
  listing?: string;
}

function asm(source: string, flags: AsmFlags): void {
  const { program } = assembleFile(source, flags);
  if (!program) {
    process.exitCode = EXIT_FAILURE;
    return;
  }
  const taken = Object.keys(program.files).map((file) => resolve(file));
  for (const path of [flags.output, flags.listing].filter((name) => name !== undefined)) {
    if (taken.includes(resolve(path))) {
      throw new UsageError(`${path} is a source or the other output, and would be overwritten`);
    }
    taken.push(resolve(path));
  }
  writeOutput(flags.output, program.bytes);
  if (flags.listing) writeOutput(flags.listing, formatListing(program));
}

export function addAsmCommand(cli: Command): void {
  const command = cli
    .command('asm')
    .description('assemble a NASM or TASM source')
    .argument('<source>')
    .requiredOption('-o, --output <file>', 'where to write the binary')
    .option('--listing <file>', 'also write addresses and bytes beside the source');
  addSourceOptions(command).action(asm);
}
