import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.POISK_TEST_SEED ?? 1994) });
