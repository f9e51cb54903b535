const LONGEST_CHAIN = 8;

/** `A → B → A`, with the middle of a long cycle left out. */
export function chainOf(cycle: { from: { name: string } }[]): string {
  const names = cycle.map(({ from }) => from.name);
  const shown =
    names.length > LONGEST_CHAIN ? [...names.slice(0, 4), `… ${names.length - 5} more`, names.at(-1)] : names;
  return [...shown, names[0]].join(" → ");
}

/** `A, B, C`, or `A, B and 4 more` if there are more than `most`. */
export function firstFew(names: string[], most: number): string {
  const shown = names.slice(0, most).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}
