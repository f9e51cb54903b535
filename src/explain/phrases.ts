import type { Injection } from "../wiring/model.js";
import { quote } from "../base/phrases.js";

const MOST_LISTED = 3;

/** `A`, `A and B`, or `A, B, C and 4 more`. */
export function listed(names: string[]): string {
  const distinct = [...new Set(names)].map(quote);
  const items =
    distinct.length > MOST_LISTED + 1
      ? [...distinct.slice(0, MOST_LISTED), `${distinct.length - MOST_LISTED} more`]
      : distinct;
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join("");
}

const PLACES: Record<Injection["via"], (member?: string) => string> = {
  constructor: (member) => (member ? `in \`constructor(${member})\`` : "in its constructor"),
  field: (member) => (member ? `in field \`${member}\`` : "in a field"),
  setter: (member) => (member ? `in \`${member}()\`` : "in a setter"),
  factory: () => "in its factory",
  alias: () => "as its alias",
  "depends-on": () => "to be created first",
  lookup: () => "by a look-up",
  import: () => "",
};

/** Such as "`Orders` asks for `Billing` in `constructor(billing)`". */
export function describeRequest({ from, to, token, via, member, deferral }: Injection): string {
  const isSame = !to || via === "import" || to.name.toLowerCase() === token.toLowerCase();
  const wanted = isSame ? quote(to?.name ?? token) : `\`${to.name}\` (as \`${token}\`)`;
  const request = via === "import" ? `imports ${wanted}` : `asks for ${wanted} ${PLACES[via](member)}`;
  return `\`${from.name}\` ${request}${deferral ? ` with \`${deferral.name}\`` : ""}`;
}
