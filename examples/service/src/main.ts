import { createService } from './service.ts';

createService(process.env.DATABASE ?? ':memory:').listen(3000, '127.0.0.1');
