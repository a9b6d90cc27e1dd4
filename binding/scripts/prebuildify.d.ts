declare module 'prebuildify' {
  export default function prebuildify(options: Record<string, unknown>, done: (error?: Error) => void): void;
}
