declare module 'node-gyp-build' {
  const loader: { resolve(packageRoot: string): string };
  export = loader;
}
