/** Draws real figures with their words replaced by model-written Ukrainian and Chinese. */
import { ruleText } from '../../../src/lib/cpu/rules/describe';
import { Sketch } from '../../../src/lib/ui/figures/drawing/sketch';
import { loadLayout } from '../../../src/lib/ui/figures/registry';

export const LANGUAGES = ['Ukrainian', 'Chinese'];

/** It stands for the title of every rule, and is too long for one line of a narrow figure. */
export const RULE_TITLES = [
  'Рівень привілеїв дескриптора (DPL) не дозволяє цій програмі звертатися до сегмента',
  '描述符的特权级（DPL）不允许当前的程序访问这个段，因此处理器会引发“一般保护异常”。',
];

const LABELS = [
  ['Page directory', 'Каталог', '页目录'],
  ['Page table', 'Таблиця', '页表'],
  ['Hidden cache of', 'Прихований кеш', '隐藏缓存'],
  ['Descriptor in the', 'Дескриптор у', '描述符位于'],
  ['Descriptor', 'Дескриптор', '描述符'],
  ['Selector', 'Селектор', '选择子'],
  ['Linear', 'Лінійна', '线性地址'],
  ['Physical', 'Фізична', '物理地址'],
  ['writable data', 'дані для запису', '可写数据'],
  ['not present', 'немає в пам’яті', '不在内存中'],
  ['absent', 'немає', '不存在'],
  ['directory', 'каталог', '目录'],
  ['table', 'таблиця', '页表'],
  ['index', 'індекс', '索引'],
  ['offset', 'зсув', '偏移'],
  ['base', 'база', '基址'],
  ['limit', 'межа', '界限'],
  ['type', 'тип', '类型'],
  ['frame', 'кадр', '页框'],
  ['data', 'дані', '数据'],
  ['code', 'код', '代码'],
  ['bits', 'біт', '位'],
  ['miss', 'промах', '未命中'],
];

/** `language` is an index into LANGUAGES. */
export async function drawIn(language, scene, session, width) {
  const replace = (text) =>
    Array.isArray(text)
      ? text.map(replace)
      : text &&
        LABELS.reduce(
          (done, [english, ...others]) =>
            done.replace(new RegExp(`\\b${english}\\b`), others[language]),
          text,
        );
  class ReplacingSketch extends Sketch {
    label(id, at, text, options) {
      super.label(id, at, replace(text), { ...options, before: replace(options?.before) });
    }
    box(id, place, wording, options) {
      return super.box(id, place, replace(wording), options);
    }
    fields(id, place, cells, options) {
      const replaced = cells.map((cell) => ({
        ...cell,
        name: replace(cell.name),
        text: replace(cell.text),
      }));
      return super.fields(id, place, replaced, options);
    }
  }

  const layout = await loadLayout(scene.model.layout);
  const checks = session.preview().events.filter(({ kind }) => kind === 'check');
  const texts = new Map(checks.map(({ rule }) => [ruleText(rule), { ...ruleText(rule) }]));
  try {
    for (const rule of texts.keys()) rule.title = rule.failure = RULE_TITLES[language];
    const sketch = new ReplacingSketch(width);
    layout(sketch, scene, session);
    return sketch.finish();
  } finally {
    for (const [rule, original] of texts) Object.assign(rule, original);
  }
}
