export { type Tuning, tuning, tuningValues } from '../targets/common/tuning.ts';
export type { Need } from './adoption.ts';
export * as needs from './adoption.ts';
export * from './axes.ts';
export type { Call, Context, Draw, Expect, Result } from './context.ts';
export { examplesFrom } from './examples.ts';
export { qualified } from './qualified.ts';
export type { Settings } from './settings.ts';
export { named, type Problems, type Suite, suitesAt, sweep, type Test } from './suite.ts';
