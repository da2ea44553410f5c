// Two Node processes pass the bytes of a `value` call at n = 10 to and fro, each in blocking reads.
import { spawn } from "node:child_process";
import { readSync, writeSync } from "node:fs";

const [calls, role] = process.argv.slice(2);
const [call, answer, space] = [88, 16, 4096].map((bytes) => Buffer.alloc(bytes));

if (role === "caller") {
  const start = performance.now();
  for (let i = 0; i < Number(calls); i++) {
    writeSync(4, call);
    readSync(3, space, 0, space.length, null);
  }
  console.log((performance.now() - start) / 1000);
} else {
  const caller = spawn(process.execPath, [process.argv[1], calls, "caller"], {
    stdio: [0, 1, 2, "pipe", "pipe"],
  });
  const [output, input] = [3, 4].map((fd) => caller.stdio[fd]._handle);
  for (const pipe of [output, input]) pipe.setBlocking(true);
  while (readSync(input.fd, space, 0, space.length, null) > 0) writeSync(output.fd, answer);
}
