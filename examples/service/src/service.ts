import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { DatabaseSync } from 'node:sqlite';
import { json } from 'node:stream/consumers';
import { type AddPetParams, addPet, listPets, type TypedDatabase } from './db.generated.ts';

type Kind = AddPetParams['kind'];
type Answer = [status: number, body: unknown];

const KINDS: readonly Kind[] = ['cat', 'dog'];
const isKind = (value: unknown): value is Kind => KINDS.some((kind) => kind === value);

export function createService(file: string): Server {
  const db: TypedDatabase = new DatabaseSync(file);
  db.exec(readFileSync(new URL('../schema.sql', import.meta.url), 'utf8'));
  return createServer(async (request, response) => {
    const [status, body] = await answer(db, request).catch((error): Answer => {
      console.error(error);
      return [500, { error: 'something went wrong' }];
    });
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
}

async function answer(db: TypedDatabase, request: IncomingMessage): Promise<Answer> {
  const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
  const route = `${request.method} ${pathname}`;

  // These two call the functions that were made from queries/pets.sql.
  if (route === 'POST /pets') {
    const { name, kind }: Record<string, unknown> = Object(await json(request).catch(() => null));
    if (typeof name !== 'string' || !isKind(kind)) return [400, { error: 'send a name, and a kind of cat or dog' }];
    return [201, addPet(db, { name, kind })];
  }
  if (route === 'GET /pets') {
    const kinds = searchParams.has('kind') ? searchParams.getAll('kind').filter(isKind) : KINDS;
    return [200, listPets(db, { kinds })];
  }

  // These two keep their SQL here, and get their types from TypedDatabase.
  if (route === 'GET /census') {
    const counts = db.prepare('SELECT kind, count(*) AS pets FROM pet GROUP BY kind').all();
    return [200, Object.fromEntries(counts.map(({ kind, pets }) => [kind, pets]))];
  }
  const id = /^GET \/pets\/(\d+)$/.exec(route)?.[1];
  const pet = id && db.prepare('SELECT name, kind FROM pet WHERE id = ?').get(Number(id));
  return pet ? [200, pet] : [404, { error: 'not found' }];
}
