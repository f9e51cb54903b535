const LONGEST_CHAIN = 8;

/** An identifier, as messages write it. */
export function quote(name: string): string {
  return `\`${name}\``;
}

/** `A → B → A`, with the middle of a long cycle left out. A drawing passes `String`, to go without backticks. */
export function chainOf(cycle: { from: { name: string } }[], write: (name: string) => string = quote): string {
  const names = cycle.map(({ from }) => write(from.name));
  const shown =
    names.length > LONGEST_CHAIN ? [...names.slice(0, 4), `… ${names.length - 5} more`, names.at(-1)] : names;
  return [...shown, names[0]].join(" → ");
}

/** `A, B, C`, or `A, B and 4 more` if there are more than `most`. */
export function firstFew(names: string[], most: number): string {
  const shown = names.slice(0, most).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
