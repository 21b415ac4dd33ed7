import { expect, test, vi } from 'vitest';
import { textWidth } from '../../../src/lib/ui/figures/drawing/text-metrics';
import { wrapText } from '../../../src/lib/ui/figures/drawing/wrap-text';

const ems = (text, font = 'sans') => textWidth(text, font, 1);

test('text with spaces is measured and wrapped with no segmenter, which is slow to make', async () => {
  vi.resetModules();
  const fresh = await import('../../../src/lib/ui/figures/drawing/wrap-text');
  const made = vi.spyOn(Intl, 'Segmenter');
  fresh.wrapText('✗ max(CPL 3) ≤ DPL 0 → #GP … сторінка відсутня', 60, 'sans', 12);
  expect(made).not.toHaveBeenCalled();
  made.mockRestore();
});

// These are the widths that Chromium draws at 100 pixels, with Inter, JetBrains Mono, Noto Sans CJK
// and Noto Color Emoji.
test.each([
  ['Сторінки немає в пам’яті', 'sans', 1229],
  ['Прихований кеш', 'bold', 844],
  ['дані для запису', 'mono', 900],
  ['Σφάλμα σελίδας', 'sans', 814],
  ['Błąd strony pamięci', 'sans', 928],
  ['页面不在内存中。', 'sans', 800],
  ['CR3 の値', 'mono', 440],
  ['OK 🇺🇦', 'sans', 297],
])('“%s” in %s is estimated a little wider than its %i pixels', (text, font, drawn) => {
  const ratio = textWidth(text, font, 100) / drawn;
  expect(ratio).toBeGreaterThan(0.99);
  expect(ratio).toBeLessThan(1.12);
});

test.each(['sans', 'mono'])('in %s an accent adds no width, composed or not', (font) => {
  for (const [accented, plain] of [
    ['přečíst', 'precist'],
    ['lỗi', 'loi'],
    ['її', 'іі'],
    ['σελίδα', 'σελιδα'],
    ['がぎ', 'かき'],
    ['한글', '中文'],
  ]) {
    expect(ems(accented, font)).toBeCloseTo(ems(plain, font));
    expect(ems(accented.normalize('NFD'), font)).toBeCloseTo(ems(plain, font));
  }
});

test('a surrogate pair is one character, and an emoji sequence is one picture', () => {
  expect(ems('𠮷')).toBe(1);
  for (const emoji of ['👍🏽', '👨‍👩‍👧', '🇺🇦', '1️⃣', '❤️']) expect(ems(emoji)).toBe(ems('🙂'));
});

/** With no room at all, every place where a line may end is used. */
test.each([
  ['English', 'a read-only page', 'a|read-only|page'],
  ['Ukrainian', 'сторінка лише для читання', 'сторінка|лише|для|читання'],
  ['Korean', '페이지 없음', '페이지|없음'],
  ['Chinese', '页面（只读）不在，错。', '页|面|（只|读）|不|在，|错。'],
  ['Chinese with code', '把CR3设为“00101000”。', '把|CR3|设|为|“00101000”。'],
  ['Japanese', 'ページをチェック、「了」', 'ペー|ジ|を|チェッ|ク、|「了」'],
  ['Thai', 'ฉันชอบกินข้าว', 'ฉัน|ชอบ|กิน|ข้าว'],
  ['graphemes', '𠮷か\u3099👨‍👩‍👧好', '𠮷|か\u3099|👨‍👩‍👧|好'],
])('%s breaks by its own rules', (_, text, lines) => {
  expect(wrapText(text, 0, 'sans', 12)).toEqual(lines.split('|'));
});

test('a full line passes its last character on, so that no line starts with a comma', () => {
  expect(wrapText('页面不在内存，出错 了', 60, 'sans', 10)).toEqual(['页面不在内', '存，出错 了']);
});
