import { createPrivateKey, createPublicKey, type KeyObject, sign, verify } from "node:crypto";
import { sha256 } from "../util/hash.ts";
import { canonicalJson } from "../util/json.ts";

// The DER that stands before the 32 bytes of an Ed25519 key (RFC 8410).
const PRIVATE_PREFIX = "302e020100300506032b657004220420";
const PUBLIC_PREFIX = "302a300506032b6570032100";

function privateKeyOf(key: string): KeyObject {
  return createPrivateKey({ key: Buffer.from(PRIVATE_PREFIX + key, "hex"), format: "der", type: "pkcs8" });
}

/** Keys are 64 hexadecimal digits. */
export function publicKeyOf(key: string): string {
  const der = createPublicKey(privateKeyOf(key)).export({ format: "der", type: "spki" });
  return der.toString("hex").slice(PUBLIC_PREFIX.length);
}

function signedText(line: object): Buffer {
  return Buffer.from(canonicalJson({ ...line, signature: undefined }));
}

/** It leaves out the signature, of which the key's owner could make many. */
export function lineHash(line: object): string {
  return sha256(signedText(line));
}

export function signed<Line extends object>(line: Line, key: string): Line & { signature: string } {
  return { ...line, signature: sign(null, signedText(line), privateKeyOf(key)).toString("hex") };
}

export function isSignedBy(line: { signature: string }, publicKey: string): boolean {
  const key = { key: Buffer.from(PUBLIC_PREFIX + publicKey, "hex"), format: "der", type: "spki" } as const;
  return verify(null, signedText(line), key, Buffer.from(line.signature, "hex"));
}
