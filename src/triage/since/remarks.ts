import { groupBy } from "../../base/collections.js";
import type { Site } from "../../base/site.js";
import type { Triage } from "../triage.js";
import type { Remark } from "./base.js";

type Remarks = Pick<Triage, "unresolved" | "notices" | "reminders">;

type Remarked = { site: Site } & ({ reason: string } | { message: string });

export function remarksOf({ unresolved, notices, reminders }: Remarks): Remark[] {
  return [...unresolved, ...notices, ...reminders].map(remarkOf);
}

/** A move changes the paths and lines in a remark's text, and a further import changes its count. */
function remarkOf(each: Remarked): Remark {
  const words = ("reason" in each ? each.reason : each.message).replace(/, nor do \d+ more.*/, "").split(" ");
  const text = words.map((word) => word.slice(word.lastIndexOf("/") + 1).replace(/^.*\.\w+:\d+/, "")).join(" ");
  return { file: each.site.file, text };
}

/** Each remark of the base accounts for one with the same text: in the same file if there is one, or else in any. */
export function newRemarks({ unresolved, notices, reminders }: Remarks, old: Remark[]): Remarks {
  const unused = groupBy(old, ({ text }) => text);
  const take = (each: Remarked, isAnywhere: boolean): boolean => {
    const { file, text } = remarkOf(each);
    const alike = unused.get(text) ?? [];
    const index = alike.findIndex((remark) => isAnywhere || remark.file === file);
    return index >= 0 && alike.splice(index, 1).length > 0;
  };
  const newAmong = <Each extends Remarked>(all: Each[]): Each[] =>
    all.filter((each) => !take(each, false)).filter((each) => !take(each, true));
  return { unresolved: newAmong(unresolved), notices: newAmong(notices), reminders: newAmong(reminders) };
}
