// bin/build.js makes this module from the sources in page/.
export const script: string;
export const style: string;
