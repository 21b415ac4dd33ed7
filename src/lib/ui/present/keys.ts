/** What the keys do in a presentation. A clicker sends Page Down and Page Up, or the arrows. */

export type Move =
  | 'nextHop'
  | 'previousHop'
  | 'nextStep'
  | 'previousStep'
  | 'nextStop'
  | 'previousStop'
  | 'start'
  | 'text'
  | 'fullScreen';

/** `keys` are as a browser names them, and `shown` is what the list of keys says. */
export const KEYS: Record<Move, { keys: string[]; shown: string[]; does: string }> = {
  nextHop: {
    keys: ['ArrowRight', 'PageDown', ' '],
    shown: ['→', 'Page Down', 'Space'],
    does: 'Next hop',
  },
  previousHop: { keys: ['ArrowLeft', 'PageUp'], shown: ['←', 'Page Up'], does: 'Previous hop' },
  nextStep: { keys: ['ArrowDown'], shown: ['↓'], does: 'Next instruction' },
  previousStep: { keys: ['ArrowUp'], shown: ['↑'], does: 'Previous instruction' },
  nextStop: {
    keys: ['Shift+ArrowRight', 'Shift+PageDown'],
    shown: ['Shift →'],
    does: 'Next place',
  },
  previousStop: {
    keys: ['Shift+ArrowLeft', 'Shift+PageUp'],
    shown: ['Shift ←'],
    does: 'Previous place',
  },
  start: { keys: ['Home'], shown: ['Home'], does: 'The start' },
  text: { keys: ['t'], shown: ['T'], does: 'The figure as text' },
  fullScreen: { keys: ['f'], shown: ['F'], does: 'Full screen' },
};

/** The move that a key asks for, or the index of a place for a digit from 1 to 9. */
export function moveOf({ key, shiftKey }: KeyboardEvent): Move | number | undefined {
  if (/^[1-9]$/.test(key)) return Number(key) - 1;
  const name = key.length === 1 ? key.toLowerCase() : shiftKey ? `Shift+${key}` : key;
  return (Object.keys(KEYS) as Move[]).find((move) => KEYS[move].keys.includes(name));
}
