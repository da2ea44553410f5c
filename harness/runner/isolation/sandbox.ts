import { existsSync, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { LIMITS } from "../../contract/limits.ts";
import type { Sandbox } from "./settings.ts";

const SYSTEM = ["/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/etc/ld.so.cache", "/etc/alternatives"];
// Other copies of the harness, with its problems.
const GLOBAL_PACKAGES = ["/usr/lib/node_modules", "/usr/local/lib/node_modules"];
// Hiding one of these, as a contest held from /usr/lib would ask, leaves no runtime.
const INDISPENSABLE = /^(\/usr(\/local)?)?(\/(s?bin|lib\d*|libexec|share))?$/;
// The kernel counts threads too, and exempts root; the watch on processes covers the rest.
const MOST_TASKS = 512;

interface Mount {
  at: string;
  args: string[];
}

function isUnder(path: string, folder: string): boolean {
  return path.startsWith(`${folder}/`);
}

/** Read-only sight of `visible`, with every hidden path that lies inside it covered. */
function mounts(visible: string[], hidden: string[]): string[] {
  const secrets = hidden.filter((path) => existsSync(path)).map((path) => realpathSync(path));
  const shown: Mount[] = [];
  const covers = new Map<string, Mount>();
  for (const at of new Set(visible)) {
    if (!existsSync(at)) continue;
    if (SYSTEM.includes(at) && lstatSync(at).isSymbolicLink()) {
      shown.push({ at, args: ["--symlink", readlinkSync(at), at] });
      continue;
    }
    const isShown = (): boolean => visible.some((outer) => isUnder(at, outer));
    if (isShown() && ![...covers.keys()].some((cover) => isUnder(at, cover))) continue;
    shown.push({ at, args: ["--ro-bind", at, at] });
    const source = realpathSync(at);
    const inside = secrets.filter((path) => isUnder(path, source) && !INDISPENSABLE.test(path));
    // The outermost only: a cover within a cover would show its name.
    for (const secret of inside.filter((path) => !inside.some((outer) => isUnder(path, outer)))) {
      const cover = join(at, relative(source, secret));
      const args = statSync(secret).isDirectory() ? ["--tmpfs", cover] : ["--ro-bind", "/dev/null", cover];
      covers.set(cover, { at: cover, args });
    }
  }
  // A folder is mounted before what lies in it, so the deeper one wins.
  const all = [...covers.values(), ...shown].sort((a, b) => a.at.length - b.at.length);
  const seals = all.filter(({ args }) => args[0] === "--tmpfs").flatMap(({ at }) => ["--remount-ro", at]);
  return [...all.flatMap(({ args }) => args), ...seals];
}

/** The command that runs `argv` with no network, its own processes, a small /tmp and sight of `reads`. */
export function sandboxed(
  sandbox: Sandbox,
  argv: string[],
  directory: string,
  reads: string[],
  hidden: string[],
): string[] {
  const temp = (at: string): string[] => [
    ...(sandbox.limitsTemp ? ["--size", String(LIMITS.tempBytes)] : []),
    "--tmpfs",
    at,
  ];
  return [
    sandbox.bwrap,
    ...["--unshare-all", "--die-with-parent", "--cap-drop", "ALL", "--hostname", "poisk"],
    ...(sandbox.blocksNamespaces ? ["--unshare-user", "--disable-userns"] : []),
    ...["--proc", "/proc", "--dev", "/dev", ...temp("/dev/shm"), ...temp("/tmp")],
    ...mounts([...SYSTEM, process.execPath, directory, ...reads], [...hidden, ...GLOBAL_PACKAGES]),
    ...["--remount-ro", "/dev", "--remount-ro", "/", "--chdir", directory, "--"],
    ...(sandbox.prlimit ? [sandbox.prlimit, `--nproc=${MOST_TASKS}`, "--core=0", "--"] : []),
    ...argv,
  ];
}
