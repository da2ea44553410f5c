import { expect, test } from "vitest";
import { withoutPaths } from "../../harness/runner/clean-logs.ts";

test("folders leave a message as paths and as URLs, and words that only look like them stay", () => {
  const text =
    "open '/srv/мой (2)/data.txt' at file:///srv/%D0%BC%D0%BE%D0%B9%20(2)/a.js in /srv/app, not /srv/apple or x/srv/app";
  expect(withoutPaths(text, ["/srv/мой (2)", "/srv/app", "/"])).toBe(
    "open 'data.txt' at a.js in ., not /srv/apple or x/srv/app",
  );
});
