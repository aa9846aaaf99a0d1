/** Finds the system's OpenBLAS. */
import { environment, isGranted } from "../../../permissions.ts";
import { threads } from "../threads.ts";

const NAMES: Partial<Record<typeof Deno.build.os, string[]>> = {
  linux: ["libopenblas.so.0", "libopenblas.so"],
  darwin: [
    "libopenblas.dylib",
    "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
    "/usr/local/opt/openblas/lib/libopenblas.dylib",
  ],
  windows: ["libopenblas.dll", "openblas.dll"],
};

const CONTROL = {
  openblas_get_config: { parameters: [], result: "pointer" },
  openblas_set_num_threads: { parameters: ["i32"], result: "void" },
} as const;

/** A loaded OpenBLAS. */
export interface OpenBlas {
  /** Its version and the processor that it chose its kernels for. */
  readonly description: string;
  /** Sets the size of its own thread pool, which the whole process shares. */
  setThreads(threads: number): void;
  /** Looks up more of its functions. */
  bind<const S extends Deno.ForeignLibraryInterface>(symbols: S): Deno.DynamicLibrary<S>["symbols"];
}

let loaded: OpenBlas | Error | undefined;

/** OpenBLAS's idle threads spin for 2^26 cycles by default, which takes their cores from the pool's. */
const TIMEOUT = { variable: "OPENBLAS_THREAD_TIMEOUT", log2Cycles: "18" };

/** The library reads the variable as it loads. Programs that we start later do not inherit it. */
function withShortSpins<T>(load: () => T): T {
  const { variable, log2Cycles } = TIMEOUT;
  if (threads.index > 0 || !isGranted({ name: "env", variable }) || Deno.env.has(variable)) return load();
  Deno.env.set(variable, log2Cycles);
  try {
    return load();
  } finally {
    Deno.env.delete(variable);
  }
}

function open(path: string): OpenBlas {
  const { symbols } = withShortSpins(() => Deno.dlopen(path, CONTROL));
  const description = Deno.UnsafePointerView.getCString(symbols.openblas_get_config()!).trim();
  if (description.includes("USE64BITINT")) {
    throw new Error(`${path} uses 64-bit integers, and we need 32-bit ones`);
  }
  return {
    description,
    setThreads: symbols.openblas_set_num_threads,
    bind: (more) => Deno.dlopen(path, more).symbols,
  };
}

function search(): OpenBlas | Error {
  if (!isGranted({ name: "ffi" })) return new Error("Deno was started without --allow-ffi");
  const chosen = environment("RITZ_OPENBLAS");
  let failure: Error | undefined;
  for (const path of chosen ? [chosen] : NAMES[Deno.build.os] ?? ["libopenblas.so"]) {
    try {
      return open(path);
    } catch (error) {
      failure ??= error as Error;
    }
  }
  return failure!;
}

/** The library at `RITZ_OPENBLAS` or under its usual names, or the reason why there is none. */
export function loadOpenBlas(): OpenBlas | Error {
  return loaded ??= search();
}
