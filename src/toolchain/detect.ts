export type CompilerHint = never;
