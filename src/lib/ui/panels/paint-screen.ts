import { COLUMNS, ROWS } from '../../pc/devices/video';
import { glyphOf, type CodePage } from '../../x86/code-pages';

export const GLYPH_WIDTH = 8;
export const GLYPH_HEIGHT = 16;
export const SCREEN_FONT = `${GLYPH_HEIGHT}px 'Px IBM VGA8', monospace`;
const BASELINE = 12;

const PALETTE = '000 00a 0a0 0aa a00 a0a a50 aaa 555 55f 5f5 5ff f55 f5f ff5 fff'
  .split(' ')
  .map((colour) => `#${colour}`);

/** Paints the cells that differ from `painted`, or all of them if there is no such picture. */
export function paintScreen(
  context: CanvasRenderingContext2D,
  cells: Uint8Array,
  painted: Uint8Array | undefined,
  codePage: CodePage,
): void {
  context.font = SCREEN_FONT;
  for (let cell = 0; cell < COLUMNS * ROWS; cell++) {
    const [character, attribute] = [cells[cell * 2], cells[cell * 2 + 1]];
    if (painted?.[cell * 2] === character && painted[cell * 2 + 1] === attribute) continue;
    const x = (cell % COLUMNS) * GLYPH_WIDTH;
    const y = Math.floor(cell / COLUMNS) * GLYPH_HEIGHT;
    // The top bit asks for blinking, which we leave out.
    context.fillStyle = PALETTE[(attribute >> 4) & 7];
    context.fillRect(x, y, GLYPH_WIDTH, GLYPH_HEIGHT);
    const glyph = glyphOf(character, codePage);
    if (glyph === ' ') continue;
    context.fillStyle = PALETTE[attribute & 0xf];
    context.fillText(glyph, x, y + BASELINE);
  }
}
