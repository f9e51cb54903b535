const PACKAGE_IN_PATH = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** Whether a path lies in an installed package, and so is not the user's. */
export function isInstalled(path: string): boolean {
  return path.includes("node_modules") && PACKAGE_IN_PATH.test(path);
}

/** The name of the installed package that holds a path, if one does. */
export function packageAt(path: string): string | undefined {
  return PACKAGE_IN_PATH.exec(path)?.[1]?.replace("\\", "/");
}
