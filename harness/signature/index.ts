export * from './argument.ts';
export { routine, type Signature } from './signature.ts';
