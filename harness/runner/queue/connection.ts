import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { messageOf, PoiskError, systemCodeOf } from "../../util/errors.ts";

const CONNECT_MS = 4000;
/** A socket that stays silent for this long while it owes an answer is opened anew. */
const SOCKET_MS = 20_000;
const NOTICE_SECONDS = 5;
const OUTAGE_SECONDS = 60;

export interface Connection {
  redis: Redis;
  /** Host and port, which is all of the URL that may be shown. */
  address: string;
}

function parse(url: string): URL {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (
    parsed?.hostname &&
    /^rediss?:$/.test(parsed.protocol) &&
    /^(\/\d*)?$/.test(parsed.pathname) &&
    !/%(?![0-9a-f]{2})/i.test(url) &&
    !parsed.hash
  )
    return parsed;
  // The URL is not repeated: it may hold a password.
  throw new PoiskError(
    "usage",
    "--redis takes redis://[user:password@]host[:port][/database], or rediss:// for TLS. Percent-encode the password.",
  );
}

/** Fails within seconds if Redis is not there. Once connected, it reconnects for as long as it takes. */
export async function connect(url: string): Promise<Connection> {
  const { protocol, hostname, port, username, password, pathname } = parse(url);
  const address = `${hostname}:${port || 6379}`;
  const redis = new Redis({
    host: hostname.replace(/^\[|\]$/g, ""),
    port: Number(port || 6379),
    db: Number(pathname.slice(1)),
    username: decodeURIComponent(username) || undefined,
    password: decodeURIComponent(password) || process.env.POISK_REDIS_PASSWORD,
    tls: protocol === "rediss:" ? {} : undefined,
    lazyConnect: true,
    connectTimeout: CONNECT_MS,
    socketTimeout: SOCKET_MS,
    disconnectTimeout: 100,
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => Math.min(200 * attempt, 1000),
  });
  const failed = new Promise<never>((_, reject) => redis.on("error", reject));
  const silent = sleep(CONNECT_MS, undefined, { ref: false }).then(() =>
    Promise.reject(new Error("no answer")),
  );
  try {
    await Promise.race([failed, silent, redis.connect().then(() => redis.ping())]);
    return { redis, address };
  } catch (error) {
    redis.disconnect();
    const reason = systemCodeOf(error) ?? messageOf(error);
    throw new PoiskError(
      "queue",
      `Cannot reach Redis at ${address} (${reason}). Check that it runs, and the URL and password.`,
    );
  }
}

/**
 * Asks Redis for a sign of life each second, since a frozen one keeps its socket open. It counts the looks,
 * so that a pause of this process is no outage. Gives the timer to clear.
 */
export function watchForOutage(
  { redis, address }: Connection,
  notify: (text: string) => void,
  onOutage: (text: string) => void,
): NodeJS.Timeout {
  let seconds = 0;
  let isAsked = false;
  return setInterval(() => {
    if (++seconds === NOTICE_SECONDS) notify(`Redis at ${address} does not answer; waiting for it.`);
    if (seconds === OUTAGE_SECONDS) onOutage(`Redis at ${address} has not answered for ${seconds} s.`);
    if (isAsked) return;
    isAsked = true;
    const answered = (): void => {
      seconds = 0;
    };
    void redis
      .ping()
      .then(answered, () => {})
      .finally(() => {
        isAsked = false;
      });
  }, 1000);
}
