import createModule, { type MainModule } from "libxslt-wasm/output/libxslt";
import { MAX_DEPTH } from "./protocol.ts";

/** All that libxslt can reach outside its own memory. */
export interface Outside {
  /** The file at `url`, or undefined if there is none. */
  read(url: string): Uint8Array | undefined;
  /** libxslt reports errors and xsl:message on stderr only. */
  print(text: string): void;
  /** Called before memory grows to `bytes`. It may throw, after which the instance must not be used. */
  beforeGrowing(bytes: number): void;
}

const MAX_VARIABLES = 200_000;
const STACK_BYTES = 32 * 1024 * 1024;
const NO_SUCH_FILE = -44;

/**
 * Starts libxslt, cut off from files and the network, with room for deep recursion. The package has no options for
 * any of that, so this replaces some of the module's imports. It changes globals: call it once, in a worker thread.
 */
export async function startSandbox(outside: Outside): Promise<MainModule> {
  const { instantiate } = WebAssembly;
  let exports: WebAssembly.Exports = {};
  Object.assign(WebAssembly, {
    // The package suspends while it fetches, which Node 20 cannot do. With `read` synchronous, nothing needs to.
    Suspending: class {},
    promising: (run: unknown) => run,
    async instantiate(binary: BufferSource, { env = {} }: WebAssembly.Imports) {
      const imports = { ...env, ...confinedImports(env, outside, () => libxslt) };
      const started = await instantiate(binary, { env: imports, wasi_snapshot_preview1: imports });
      exports = started.instance.exports;
      return started;
    },
  });
  const libxslt: MainModule = await createModule();
  raiseRecursionLimits(libxslt);
  moveStack(libxslt, exports);
  libxslt._exsltRegisterAll();
  return libxslt;
}

function confinedImports(env: WebAssembly.ModuleImports, outside: Outside, instance: () => MainModule) {
  const decoder = new TextDecoder();
  // libxml2 treats file: URLs as paths. Passing them to `read` gets them refused by name.
  const openFile = (path: number): number => {
    outside.read(`file://${instance().UTF8ToString(path)}`);
    return NO_SUCH_FILE;
  };
  return {
    __asyncjs__fetchBytes(url: number, bytesOut: number, lengthOut: number, statusOut: number): void {
      const libxslt = instance();
      const bytes = outside.read(libxslt.UTF8ToString(url));
      libxslt.setValue(statusOut, bytes ? 0 : 404, "i32");
      libxslt.setValue(lengthOut, bytes?.length ?? 0, "i32");
      libxslt.setValue(bytesOut, bytes ? copyIn(libxslt, bytes) : 0, "*");
    },
    __syscall_openat: (_folder: number, path: number) => openFile(path),
    __syscall_stat64: openFile,
    fd_write(_descriptor: number, vectors: number, count: number, writtenOut: number): number {
      const libxslt = instance();
      let written = 0;
      for (let vector = vectors; vector < vectors + 8 * count; vector += 8) {
        const start: number = libxslt.getValue(vector, "*");
        const length: number = libxslt.getValue(vector + 4, "i32");
        outside.print(decoder.decode(libxslt.HEAPU8.slice(start, start + length), { stream: true }));
        written += length;
      }
      libxslt.setValue(writtenOut, written, "i32");
      return 0;
    },
    emscripten_resize_heap(bytes: number): unknown {
      outside.beforeGrowing(bytes >>> 0);
      return call(env.emscripten_resize_heap, bytes);
    },
    // EXSLT's dates must not depend on the machine's time zone.
    _localtime_js: (...args: unknown[]) => call(env._gmtime_js, ...args),
  };
}

/** Copies `bytes`, and a closing zero, into memory that the caller frees. */
export function copyIn(libxslt: MainModule, bytes: Uint8Array): number {
  const pointer = libxslt._malloc(bytes.length + 1);
  libxslt.HEAPU8.set(bytes, pointer);
  libxslt.HEAPU8[pointer + bytes.length] = 0;
  return pointer;
}

/** xsltMaxDepth and xsltMaxVars are not exported. They are the only neighbours that hold their default values. */
function raiseRecursionLimits(libxslt: MainModule): void {
  const words = new Int32Array(libxslt.HEAPU8.buffer);
  const at = words.findIndex((word, index) => word === 3000 && words[index + 1] === 15_000);
  if (at === -1) throw new Error("This version of libxslt-wasm keeps its recursion limits elsewhere.");
  words.set([MAX_DEPTH, MAX_VARIABLES], at);
}

/** The built-in C stack is so small that recursion 350 deep overwrites other memory. */
function moveStack(libxslt: MainModule, exports: WebAssembly.Exports): void {
  const bottom = libxslt._malloc(STACK_BYTES);
  const top = (bottom + STACK_BYTES) & ~15;
  call(exports.emscripten_stack_set_limits, top, bottom);
  call(exports._emscripten_stack_restore, top);
}

function call(member: unknown, ...args: unknown[]): unknown {
  if (typeof member !== "function") throw new Error("This version of libxslt-wasm lacks a function that is needed.");
  return member(...args);
}
