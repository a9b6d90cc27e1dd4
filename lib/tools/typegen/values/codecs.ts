import { Namespace } from '../names.js';
import { stringLiteral } from '../syntax.js';

/** `./codecs.js#date`. The module's own name may hold a `#`, as Node's subpath imports do. */
export const CODEC = /^(.+)#([\p{ID_Start}_$][\p{ID_Continue}$]*)$/u;

/** The imports of the user's codecs. Only those in use are written, since users may have `noUnusedLocals`. */
export class Codecs {
  readonly #names = new Namespace();
  readonly #imports = new Map<string, { local: string; code: string }>();

  /** Returns the name that it has in the module. */
  use(codec: string): string {
    let known = this.#imports.get(codec);
    if (!known) {
      const [, module = '', name] = CODEC.exec(codec) ?? [];
      const local = this.#names.claim(`$${name}Codec`);
      known = { local, code: `import { ${name} as ${local} } from ${stringLiteral(module)};` };
      this.#imports.set(codec, known);
    }
    return known.local;
  }

  write(): string[] {
    return Array.from(this.#imports.values(), ({ code }) => code);
  }
}
