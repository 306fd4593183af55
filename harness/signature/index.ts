export * from './argument.ts';
export { before, since } from './releases.ts';
export { routine, type Signature } from './signature.ts';
