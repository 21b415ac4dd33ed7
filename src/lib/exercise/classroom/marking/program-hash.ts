import { fingerprint } from '../../exchange/checksum';
import type { Lab } from '../../lab/lab';

const TOKEN = /'[^'\n]*'|"[^"\n]*"|;.*|[\w.@$?]+|\S/g;
const DEFINES = /^(:|=|equ|proc|label|macro|segment|d[bwdq])$/;

/**
 * A hash that is equal for two sources that differ only in spacing, letter case, comments, the
 * names that they define and their personal numbers.
 */
export function programHashOf(source: string, lab: Lab): string {
  const personal = new Set(Object.keys(lab.variant).map((name) => name.toLowerCase()));
  const lines = source
    .toLowerCase()
    .split('\n')
    .map((line) => (line.match(TOKEN) ?? []).filter((token) => !token.startsWith(';')))
    .filter(([first, second]) => !(personal.has(first) && DEFINES.test(second)));
  const defined = lines.filter(([, second]) => DEFINES.test(second)).map(([name]) => name);
  const places = new Map(defined.map((name, index) => [name, `#${index}`]));
  return fingerprint(
    lines
      .flat()
      .map((token) => places.get(token) ?? token)
      .join(' '),
  );
}
