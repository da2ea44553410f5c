import { createRequire } from "node:module";

/** Waits until a pipe can be read or has closed, or for some milliseconds. False if it is sure that they passed. */
export type Wait = (pipe: number, milliseconds: number) => boolean;

const POLLIN = 1;
const LIBC: Partial<Record<NodeJS.Platform, string>> = { linux: "libc.so.6", darwin: "libSystem.B.dylib" };

/** poll(2), which Node lacks, through the optional package koffi at this path. Undefined if that fails. */
export function systemWait(koffi: string | undefined): Wait | undefined {
  if (koffi === undefined) return undefined;
  try {
    const libc = createRequire(koffi)(koffi).load(LIBC[process.platform]);
    const poll = libc.func("int poll(void *, unsigned long, int)");
    const request = new Int32Array(new ArrayBuffer(8));
    return (pipe, milliseconds) => {
      request[0] = pipe;
      request[1] = POLLIN;
      return poll(request, 1, milliseconds) !== 0;
    };
  } catch {
    return undefined;
  }
}
