/** The commands that keep a value or change the machine. */
import { GENERAL_REGISTERS } from '../../debugger/edits';
import { COUNT } from '../expression/types';
import type { CommandForm } from './script-line';

export const STATE_COMMANDS: CommandForm[] = [
  {
    usage: 'let NAME = VALUE',
    pattern: 'let (\\w+)\\s*=(?!=)\\s*(.+)',
    doc: 'Keeps a value for later lines',
    compile(name, value) {
      const expression = value.expression();
      const variable = name.declare(expression.type);
      return { run: (harness) => void harness.variables.set(variable, expression.value(harness)) };
    },
  },
  {
    usage: 'set PLACE = NUMBER',
    pattern: 'set (.+?)(?<![=!<>])=(?![=>])\\s*(.+)',
    doc: 'Changes a register, memory, a table entry or a field of one',
    compile(place, value) {
      const [target, source] = [place.expression('place'), value.expression('number')];
      return { run: (harness) => target.assign(harness, source.number(harness)) };
    },
  },
  {
    usage: 'scramble',
    pattern: 'scramble',
    doc: 'Puts seeded numbers in every general register but ESP',
    compile: () => ({
      run({ session, random }) {
        for (const register of GENERAL_REGISTERS) {
          if (register !== 'esp')
            session.edit({ kind: 'register', register, value: random.dword() });
        }
      },
    }),
  },
  {
    usage: 'fill LENGTH bytes at ADDRESS',
    pattern: 'fill (.+) bytes at (.+)',
    doc: 'Puts seeded odd bytes into physical memory: none is 0, and any page entry is present',
    compile(size, place) {
      const [count, start] = [size.expression('number'), place.expression('number')];
      return {
        run(harness) {
          const length = Math.max(0, Number(count.number(harness)));
          const physical = Number(BigInt.asUintN(32, start.number(harness)));
          harness.spend('writtenBytes', length);
          const bytes = Array.from({ length }, () => (harness.random.dword() & 0xff) | 1);
          harness.session.edit({ kind: 'memory', physical, bytes });
        },
      };
    },
  },
  {
    usage: 'watch NAME = CONDITION',
    pattern: 'watch (\\w+)\\s*=(?!=)\\s*(.+)',
    doc: 'From now on, counts in NAME the steps before which the condition holds',
    compile(name, value) {
      const condition = value.expression('condition');
      const variable = name.declare(COUNT);
      return {
        run({ variables, watches }) {
          variables.set(variable, 0n);
          watches.set(variable, condition);
        },
      };
    },
  },
];
