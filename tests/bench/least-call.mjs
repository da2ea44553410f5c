// The least that a metered call can do: check and copy x, read the clock twice, buffer x and f for SHA-256.
import { createHash } from "node:crypto";
import { performance } from "node:perf_hooks";

const n = 10;
const calls = Number(process.argv[2]);
const hash = createHash("sha256");
const buffer = new Float64Array(8192 - (8192 % (n + 2)));
const x = new Float64Array(n);
const spent = new Float64Array(1);
let at = 0;

function value(input) {
  const start = performance.now();
  if (input.length !== n) throw new Error("wrong length");
  let f = 0;
  buffer[at++] = 1;
  for (let i = 0; i < n; i++) {
    if (!Number.isFinite(input[i])) throw new Error("not finite");
    buffer[at++] = x[i] = input[i];
  }
  for (let i = 0; i < n; i++) f += x[i] * x[i];
  buffer[at++] = f;
  if (at === buffer.length) {
    hash.update(buffer);
    at = 0;
  }
  spent[0] += performance.now() - start;
  return f;
}

const point = new Float64Array(n).fill(1);
const time = () => {
  const start = performance.now();
  for (let call = 0; call < calls; call++) value(point);
  return (performance.now() - start) / 1000;
};
time();
console.log(time());
