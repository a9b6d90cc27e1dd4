declare module 'node-gyp-build/node-gyp-build.js' {
  const loader: { resolve(packageRoot: string): string };
  export = loader;
}
