/** The first `most` names, and the count of the others: "ann, bob and 3 more". */
export function shortNameList(names: readonly string[], most: number): string {
  const shown = names.slice(0, most).join(', ');
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}
