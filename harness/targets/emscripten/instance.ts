/** Starts the output of Emscripten, whose shape and exports depend on its version and on the settings of the build. */
import { existsSync, readFileSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { v8 } from '../../support/v8.ts';

export type Exported = (...args: number[]) => number;
type Properties = Record<string, unknown>;

export interface Instance {
  /** The heap's buffer, which is replaced when it grows. */
  buffer(): ArrayBufferLike | undefined;
  /** A function of the module, such as `_malloc` or `addFunction`, if the build exports it. */
  exported(name: string): Exported | undefined;
  /** The same in WebAssembly's own exports, where an optimized build has no names. */
  unwrapped(name: string): Exported | undefined;
}

/** The Closure compiler renames the variables, and leaves the message of `abort`. */
export const isEmscripten = (source: string): boolean =>
  /ENVIRONMENT_IS_(NODE|WEB)|wasmBinaryFile|["'`]Aborted\(/.test(source) && /HEAPU8|WebAssembly\./.test(source);

/** With assertions, a name that is not exported has a getter or a function that aborts. */
function ownValue(module: Properties, name: string): unknown {
  const value = Object.getOwnPropertyDescriptor(module, name)?.value;
  return typeof value === 'function' && String(value).includes('was not exported') ? undefined : value;
}

/** Gives all that the WebAssembly instances which are made meanwhile import and export. A build need not pass on its memory. */
async function watchingInstances(run: () => Promise<void>): Promise<{ exports: Properties; imports: Properties }> {
  const { instantiate, Instance: Native } = WebAssembly;
  const seen = { exports: {}, imports: {} };
  const note = <T extends object>(made: T, imports?: WebAssembly.Imports): T => {
    Object.assign(seen.exports, (('instance' in made ? made.instance : made) as WebAssembly.Instance).exports);
    Object.assign(seen.imports, ...Object.values(imports ?? {}));
    return made;
  };
  Object.assign(WebAssembly, {
    instantiate: async (code: BufferSource, imports?: WebAssembly.Imports) =>
      note(await instantiate(code, imports), imports),
    Instance: new Proxy(Native, { construct: (_, [code, imports]) => note(new Native(code, imports), imports) }),
  });
  try {
    await run();
  } finally {
    Object.assign(WebAssembly, { instantiate, Instance: Native });
  }
  return seen;
}

/** The .wasm file is handed in, since old builds and those for the web would ask `fetch` for it. */
function handingIn(file: string, source: string, onFailure: (error: unknown) => void): Properties {
  const path = [...source.matchAll(/["'`]([\w.-]+\.wasm)["'`]/g)]
    .map(([, name]) => join(dirname(file), name))
    .find(existsSync);
  if (!path) return {};
  const wasmBinary = readFileSync(path);
  function instantiateWasm(imports: WebAssembly.Imports, receive: (...made: unknown[]) => void): object {
    WebAssembly.instantiate(wasmBinary, imports)
      .then(({ instance, module }) => receive(instance, module))
      .catch(onFailure);
    return {};
  }
  return { wasmBinary, instantiateWasm };
}

/** Runs a script that fills in `Module`, a factory in CommonJS or an ES module, or an ES module that is the instance. */
async function run(file: string, source: string, settings: Properties, ready: Promise<unknown>): Promise<Properties> {
  if (/\bimport\.meta\b|^export default /m.test(source)) {
    // Before 3.1.27 an ES module used these two all the same.
    if (!source.includes('createRequire'))
      Object.assign(globalThis, { require: createRequire(file), __dirname: dirname(file) });
    const namespace = await import(pathToFileURL(file).href);
    return (await namespace.default?.(settings)) ?? { ...namespace };
  }
  const module: { exports: unknown } = { exports: settings };
  const script = new Function('Module', 'require', 'module', 'exports', '__dirname', '__filename', source);
  script(settings, createRequire(file), module, {}, dirname(file), file);
  if (typeof module.exports === 'function') return module.exports(settings);
  // One that takes no settings has started when nothing is left to wait for.
  await Promise.race([ready, new Promise((resolve) => process.once('beforeExit', resolve))]);
  return module.exports as Properties;
}

/** `onLine` hears what the module prints. */
export async function instantiate(file: string, source: string, onLine: (line: string) => void): Promise<Instance> {
  const printer = (descriptor: number) => (line: string) => {
    writeSync(descriptor, `${line}\n`);
    onLine(line);
  };
  const settings: Properties = { noInitialRun: true, print: printer(1), printErr: printer(2) };
  // A build that takes no `print` uses this.
  console.log = printer(1);
  const failed = new Promise<never>((_, reject) =>
    Object.assign(settings, { onAbort: reject }, handingIn(file, source, reject)),
  );
  const ready = new Promise((resolve) => Object.assign(settings, { onRuntimeInitialized: resolve }));
  // With assertions, a build aborts on each setting that it does not take.
  for (const [, name] of source.matchAll(/ignoredModuleProp\(["'](\w+)["']\)/g)) delete settings[name];
  // V8 would compile all of an asm.js module at once, which for a LAPACK takes ten times as long as most runs.
  v8().setFlagsFromString('--no-validate-asm');

  let module: Properties = {};
  const { exports, imports } = await watchingInstances(async () => {
    module = await Promise.race([failed, run(file, source, settings, ready)]);
  });
  const memory = Object.values({ ...imports, ...exports }).find((value) => value instanceof WebAssembly.Memory);
  const asFunction = (value: unknown): Exported | undefined =>
    typeof value === 'function' ? (value as Exported) : undefined;
  // In old builds the runtime's functions have an object of their own.
  const runtime = (ownValue(module, 'Runtime') ?? {}) as Properties;
  return {
    buffer: () => (memory ?? (ownValue(module, 'HEAPU8') as Uint8Array | undefined))?.buffer,
    exported: (name) => asFunction(ownValue(module, name) ?? runtime[name]),
    unwrapped: (name) => asFunction(exports[name]),
  };
}
