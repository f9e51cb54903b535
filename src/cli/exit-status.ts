export const EXIT = { passed: 0, findings: 1, couldNotCheck: 2 } as const;
