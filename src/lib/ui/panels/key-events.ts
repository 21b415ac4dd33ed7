import { LEFT_SHIFT, scanCodesOf, type KeyAction } from '../../pc/devices/keys';

/**
 * What the PC's keyboard does for a key event. The PC has a US layout, so with another layout, or
 * with Caps Lock, its Shift key must differ from the real one for the same character to arrive.
 */
export function keyActions({
  type,
  key,
  shiftKey,
}: Pick<KeyboardEvent, 'type' | 'key' | 'shiftKey'>): [string, KeyAction][] {
  if (key === 'CapsLock') return [];
  if (type === 'keyup') return [[key, 'up']];
  const needsShift = scanCodesOf(key)[0] === LEFT_SHIFT;
  if (key.length > 1 || needsShift === shiftKey) return [[key, 'down']];
  return [
    ['Shift', needsShift ? 'down' : 'up'],
    [key, 'down'],
    ['Shift', needsShift ? 'up' : 'down'],
  ];
}
