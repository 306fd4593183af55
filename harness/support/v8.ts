import { createRequire } from 'node:module';

/** `node:v8`, for the few runs that need it: it takes longer to load than a short run takes. */
export const v8 = (): typeof import('node:v8') => createRequire(import.meta.url)('node:v8');
