import { isAbsolute, join } from "node:path";
import type { Command, SyntaxNode } from "unbash";
import { lazyLibrary } from "../../base/lazy-library.js";

const unbash = lazyLibrary<typeof import("unbash")>("./es-libraries/unbash.cjs");

/** The folder that a command runs in, and the variables that its script sets for it. */
export interface ShellContext {
  directory: string;
  environment: Record<string, string>;
}

/** A program with its arguments, without quotes and redirections. Variables and globs are not expanded. */
export interface ShellCommand extends ShellContext {
  words: string[];
}

/** The commands of a shell script, in the order written. Each folder is relative to the one where the script starts. */
export function splitShellScript(text: string): ShellCommand[] {
  const commands: ShellCommand[] = [];
  const pending: [SyntaxNode, ShellContext][] = [[unbash().parse(text), { directory: ".", environment: {} }]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, outer] = next;
    const shell = hasOwnShell(node) ? { ...outer } : outer;
    if (node.type === "Command") commands.push(...commandOf(node, shell));
    else for (const child of childrenOf(node).reverse()) pending.push([child, shell]);
  }
  return commands;
}

/** A `cd` or an `export` within such a node does not outlast the node. */
function hasOwnShell(node: SyntaxNode): boolean {
  return node.type === "Subshell" || node.type === "Function" || (node.type === "Statement" && !!node.background);
}

/** Words are left out, since a command that is substituted into a word only computes an argument. */
function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  unbash().forEachChild(node, (child) => child.type !== "Word" && children.push(child));
  return children;
}

/** `cd` and `export` change the shell, and give no command. */
function commandOf({ name, prefix, args }: Command, shell: ShellContext): ShellCommand[] {
  const words = [...prefix.filter((item) => item.type === "Assignment"), ...(name ? [name] : []), ...args].map(
    (word) =>
      word.type === "Word" ? word.value : `${word.name}=${word.value.type === "Word" ? word.value.value : ""}`,
  );
  const folder = words.at(-1) ?? ".";
  if (name?.value === "cd") shell.directory = isAbsolute(folder) ? folder : join(shell.directory, folder);
  else if (name?.value === "export") shell.environment = { ...shell.environment, ...variablesIn(words) };
  else if (name) return [{ ...shell, words }];
  return [];
}

/** The variables that words such as `NODE_ENV=production` set, before a program or after a wrapper such as `cross-env`. */
export function variablesIn(words: string[]): Record<string, string> {
  const assignments = words.map((word) => /^(\w+)=(.*)/s.exec(word)).filter((match) => match !== null);
  return Object.fromEntries(assignments.map(([, name, value]) => [name!, value!]));
}

/** One script that runs each command line in a shell of its own, as a task runner does. */
export function subshells(lines: string[]): string {
  return lines.map((line) => `( ${line}\n)`).join("\n");
}
