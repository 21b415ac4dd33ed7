/** Draws one-line edits, and assembles each both afresh and with a `Reassembler`. */
import { assemble } from '../../src/lib/assembler/assemble';
import { Reassembler } from '../../src/lib/assembler/reassemble';
import { Random } from '../../src/lib/x86/random';

const NUMBER = /\b\d\w*/;
const REGISTER = /\b(e?)[a-d]x\b/i;

function editOf(random: Random, text: string, other: string): string {
  return random.pick([
    text.replace(NUMBER, `${random.pick([0, 1, 8, 127, 128, 300])}`),
    text.replace(REGISTER, `$1${random.pick(['ax', 'bx', 'si'])}`),
    '',
    other,
    `${other}\n${text}`,
    `${text}\n${'db 0\n'.repeat(random.pick([1, 120]))}`,
  ]);
}

export function* randomEdits(options, count: number, seed = 1) {
  const program = assemble(options).program!;
  const reassembler = new Reassembler(program);
  const random = new Random(seed);
  const names = Object.keys(program.files);
  for (let done = 0; done < count; done++) {
    const file = random.chance(0.7) ? program.mainFile : random.pick(names);
    const lines = program.files[file].split('\n');
    const line = random.between(1, lines.length);
    const edit = { file, line, text: editOf(random, lines[line - 1], random.pick(lines)) };
    const edited = lines.with(line - 1, edit.text).join('\n');
    const readFile = (name) => (name === file ? edited : options.readFile(name));
    const fresh = assemble({ ...options, dialect: program.dialect, readFile }).program;
    yield { edit, fresh, reassembled: reassembler.withEdit(edit) };
  }
}
