import { createHash } from "node:crypto";
import { canonicalJson } from "./json.ts";

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

export function hashOf(value: unknown): string {
  return sha256(canonicalJson(value));
}
