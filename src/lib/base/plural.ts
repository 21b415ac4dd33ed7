/**
 * Chooses the form of a message for a count. Each form is whole: `plural(n, { one: 'One file was
 * read.', other: `${n} files were read.` })`. The keys are the plural categories of Unicode CLDR.
 */
export function plural(count: number, forms: { one: string; other: string }): string {
  return count === 1 ? forms.one : forms.other;
}

/** A quantity with its unit, such as `4 bytes`. `shown` is the count as it should be written. */
export function counted(count: number, one: string, other: string, shown = String(count)): string {
  return `${shown} ${plural(count, { one, other })}`;
}
