/** "usage", "config", "plugin", "problem" and "folder" are the user's to fix; the rest are failures. */
export type ErrorCode =
  "usage" | "config" | "plugin" | "problem" | "folder" | "storage" | "queue" | "runner" | "site";

/** An error whose message is all that a user needs: what is wrong, where, and the fix. */
export class PoiskError extends Error {
  override readonly name = "PoiskError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The message of anything thrown, however hostile. */
export function messageOf(error: unknown): string {
  try {
    return String(error instanceof Error ? error.message : error);
  } catch {
    return "an error that cannot be printed";
  }
}

export function systemCodeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

const SYSTEM_ERRORS: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the system allows",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOENT: "no such file or folder",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a file of that name is in the way",
  EISDIR: "it is a folder",
};

export function isOutOfSpace(error: unknown): boolean {
  return ["ENOSPC", "EDQUOT", "EFBIG"].includes(systemCodeOf(error) ?? "");
}

/** In words, and without the path that Node's own message holds. */
export function describeSystemError(error: unknown): string {
  const code = systemCodeOf(error);
  return code === undefined ? messageOf(error) : (SYSTEM_ERRORS[code] ?? code);
}
