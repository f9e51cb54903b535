import { InputError } from "../../base/input-error.js";
import { Git } from "./git.js";

/** The commit from which a change set out. */
export interface MergeBase {
  git: Git;
  /** As the user named it. */
  ref: string;
  commit: string;
}

/** Throws an `InputError` with the command that cures the fault, where there is one. */
export function findMergeBase(cwd: string, ref: string): MergeBase {
  if (ref.trim() === "") throw new InputError("--since: the ref is empty. Name a branch, a tag or a commit.");
  const git = Git.around(cwd, "--since");
  // During a merge the files hold the other side's commits too, and those are no part of the change.
  const heads = git.isMerging() ? ["HEAD", "MERGE_HEAD"] : ["HEAD"];
  const commit = git.ask("merge-base", "--end-of-options", ref, ...heads);
  if (!commit) throw new InputError(`--since ${ref}: ${whyNoBase(git, ref)}`);
  return { git, ref, commit };
}

function whyNoBase(git: Git, ref: string): string {
  const isKnown = (name: string): boolean => !!git.ask("rev-parse", "--verify", "--end-of-options", `${name}^{commit}`);
  if (!isKnown("HEAD")) return "the repository has no commit yet. Leave out --since.";
  const isShallow = git.ask("rev-parse", "--is-shallow-repository") === "true";
  // `main~2` counts back from `main`.
  const name = ref.replace(/[~^].*/, "");
  if (isKnown(name)) {
    if (isShallow) return "this clone is shallow, and lacks the merge base. Run `git fetch --unshallow`.";
    return isKnown(ref)
      ? "it shares no history with HEAD. Name the branch that this one set out from."
      : `the history of ${name} does not reach so far. \`git log --oneline ${name}\` lists its commits.`;
  }
  const remotes = git.ask("remote")?.split(/\r?\n/).filter(Boolean) ?? [];
  const tracking = remotes.find((remote) => isKnown(`${remote}/${name}`));
  if (tracking) return `git knows no such ref. Use \`--since ${tracking}/${ref}\`.`;
  const fetch = fetchCommand(name, remotes, isShallow);
  return `git knows no such ref. ${fetch ? `If the remote has it, run \`${fetch}\`.` : "`git branch --all` lists the branches."}`;
}

/** A clone of a single branch, as CI makes, fetches another only if the command says where to keep it. */
function fetchCommand(name: string, remotes: string[], isShallow: boolean): string | undefined {
  const named = remotes.find((remote) => name.startsWith(`${remote}/`));
  const remote = named ?? (remotes.includes("origin") ? "origin" : remotes[0]);
  if (!remote) return undefined;
  const isCommit = /^[0-9a-f]{7,}$/.test(name);
  const refspec = named ? `${name.slice(named.length + 1)}:refs/remotes/${name}` : isCommit ? name : `${name}:${name}`;
  return `git fetch ${isShallow ? "--unshallow " : ""}${remote} ${refspec}`;
}
