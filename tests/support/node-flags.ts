/**
 * Most contests of the tests end before optimized code pays for its compiling, so V8 is told to wait longer.
 * Later versions of Node have no such flag.
 */
export const NODE_FLAGS = process.versions.node.startsWith("20.") ? ["--interrupt-budget=2000000"] : [];
