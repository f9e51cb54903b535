const TEST_FILE = /(?:[.-](?:spec|test|e2e)(?:-\w+)?|[\\/]__tests__[\\/].*)\.(?:[cm]?ts|tsx)$/;

/** Whether a file is named as tests are. Only a runner's config tells whether it is a spec. */
export function isTestFile(path: string): boolean {
  return TEST_FILE.test(path);
}
