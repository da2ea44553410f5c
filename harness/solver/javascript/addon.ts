/** The little that Poisk uses of koffi, an optional addon that calls the C library. */
interface Koffi {
  load(library: null): { func<Signature>(prototype: string): Signature };
  view(address: bigint, bytes: number): ArrayBuffer;
}

export interface Addon {
  /** A function of the C library, by its prototype. */
  func<Signature>(prototype: string): Signature;
  /** Maps a file for reading and writing, shared with every process that maps it. Throws if it cannot. */
  map(file: number, bytes: number): { memory: ArrayBuffer; address: bigint };
}

const PROT_READ_WRITE = 3;
const MAP_SHARED = 1;
const MAP_FAILED = BigInt.asUintN(64, -1n);

// Kept before `forbidAddons` takes it away.
const dlopen = process.dlopen.bind(process);

/** Loads koffi's binary alone: its JavaScript would search folders that a solver may not read. */
export function openAddon(path: string): Addon {
  const module = { exports: {} as Koffi };
  dlopen(module, path);
  const koffi = module.exports;
  const libc = koffi.load(null);
  const mmap = libc.func<(...args: (number | null)[]) => bigint>(
    "void *mmap(void *, size_t, int, int, int, long)",
  );
  return {
    func: (prototype) => libc.func(prototype),
    map(file, bytes) {
      const address = mmap(null, bytes, PROT_READ_WRITE, MAP_SHARED, file, 0);
      if (BigInt.asUintN(64, address) === MAP_FAILED) throw new Error("mmap failed");
      return { memory: koffi.view(address, bytes), address };
    },
  };
}

/** Node allows all addons or none. One that came with a plugin would not be held to the permission model. */
export function forbidAddons(): void {
  const refuse = (): never => {
    const error = new Error("Cannot load a native addon: a solver in a process of its own may not load any.");
    throw Object.assign(error, { code: "ERR_DLOPEN_DISABLED" });
  };
  Object.defineProperty(process, "dlopen", { value: refuse, writable: false, configurable: false });
}
