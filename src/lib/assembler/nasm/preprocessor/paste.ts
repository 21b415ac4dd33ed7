/** Joins tokens that expansion has put side by side. */
import { enforceLimit } from '../../limits';
import { movedToken, tokenizeNasm, type NasmToken } from '../lexer';

const isWord = ({ kind }: NasmToken): boolean =>
  kind === 'name' || kind === 'number' || kind === 'float';

function touches(left: NasmToken, right: NasmToken): boolean {
  if (right.spaced) return false;
  if (right.text === '$' || right.text === '?') return left.kind === 'name';
  return isWord(right) && (isWord(left) || left.text === '$');
}

/**
 * Joins words with no space between them and, if `explicit`, whatever stands around `%+`.
 * Gives back the same array if there is nothing to join.
 */
export function pasted(tokens: readonly NasmToken[], explicit: boolean): readonly NasmToken[] {
  const isJoint = (token: NasmToken, index: number): boolean =>
    (explicit && token.text === '%+') || (index > 0 && touches(tokens[index - 1], token));
  if (!tokens.some(isJoint)) return tokens;
  const result: NasmToken[] = [];
  let forced = false;
  let changed = false;
  for (const token of tokens) {
    const left = result.at(-1);
    if (explicit && token.text === '%+') {
      forced = changed = true;
      continue;
    }
    if (left && (forced || touches(left, token))) {
      enforceLimit('lineLength', left.text.length + token.text.length);
      const parts = tokenizeNasm(left.text + token.text);
      changed ||= parts[0]?.text !== left.text;
      result.pop();
      parts.forEach((part, index) =>
        result.push(movedToken(part, left, index === 0 && left.spaced)),
      );
    } else result.push(token);
    forced = false;
  }
  return changed ? result : tokens;
}
