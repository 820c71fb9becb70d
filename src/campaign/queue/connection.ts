import { isIP } from "node:net";
import type { Redis } from "ioredis";
import { DtgError } from "../../base/errors.js";
import { withoutPasswords } from "../../base/text.js";
import { installedPackage } from "../../node/shipped.js";
import type { Hashes } from "../inputs.js";
import type { CampaignRun } from "../run.js";

export const QUEUE_NAME = "dtg-check";
export const PROTOCOL = 1;

/** For our own keys, which lie among BullMQ's so that one access rule covers all. */
export function redisKey(name: "events" | "workers" | "collected"): string {
  return `bull:${QUEUE_NAME}:${name}`;
}

/** A job is data: paths, options and hashes. */
export interface JobData {
  readonly protocol: number;
  /** The release that submitted it. Another could give another answer. */
  readonly release: string;
  /** The campaign's folder: from the shared root, and as the submitter sees it. */
  readonly folders: readonly string[];
  readonly run: CampaignRun;
  readonly hashes: Hashes;
}

interface Connection {
  readonly bullmq: typeof import("bullmq");
  readonly redis: Redis;
  /** Host and port, which is all of the URL that may be shown. */
  readonly address: string;
  /** Notes trouble with the connection, once for each spell of it. */
  readonly report: (error: Error) => void;
  readonly failure: (error: unknown) => DtgError;
}

function loadLibraries(): [typeof import("bullmq"), { Redis: typeof Redis }] {
  try {
    return [installedPackage("bullmq"), installedPackage("ioredis")];
  } catch {
    throw new DtgError("usage", "a queue needs the optional packages bullmq and ioredis, and they cannot be loaded", {
      remedy: "install them beside dtg-check: npm install bullmq ioredis",
    });
  }
}

function settingsOf(text: string): {
  host: string;
  port: number;
  username?: string;
  password?: string;
  db: number;
  tls?: object;
} {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(text);
    const [user, secret] = [username, password].map((part) => decodeURIComponent(part) || undefined);
    if (/^rediss?:$/.test(protocol) && hostname && /^\/?\d*$/.test(pathname) && search + hash === "") {
      const host = hostname.replace(/^\[|\]$/g, "");
      return {
        host,
        port: Number(port || 6379),
        username: user,
        password: secret,
        db: Number(pathname.slice(1)),
        // A proxy before several servers chooses by the name, which Node sends only if told to. An address is no name.
        ...(protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } }),
      };
    }
  } catch {
    // The parser's own message would repeat the URL.
  }
  throw new DtgError("usage", "the queue's URL is not valid", {
    remedy:
      "write redis://HOST:PORT/DATABASE, with USER:PASSWORD and an at sign before the host if needed; percent-encode the password",
  });
}

/** The first connection must succeed. After that a lost one is retried for ever, and commands wait for it. */
export async function connect(url: string, onNote: ((note: string) => void) | undefined): Promise<Connection> {
  const settings = settingsOf(url);
  const [bullmq, { Redis }] = loadLibraries();
  const address = `${settings.host}:${settings.port}`;
  const describe = (error: unknown): string => {
    const text = withoutPasswords(error instanceof Error ? error.message || error.name : String(error));
    return settings.password ? text.replaceAll(settings.password, "***") : text;
  };
  const failure = (error: unknown): DtgError =>
    new DtgError("io", `the queue at ${address} failed: ${describe(error)}`, {
      remedy: "check that Redis is running there, and the password",
    });
  let trouble: Error | undefined;
  let isUp = false;
  const report = (error: Error): void => {
    if (isUp && !trouble) onNote?.(`trouble with the queue at ${address}, trying again: ${describe(error)}`);
    trouble ??= error;
  };
  const retryStrategy = (attempt: number): number | null => (isUp ? Math.min(200 * attempt, 5000) : null);
  const redis = new Redis({ ...settings, lazyConnect: true, maxRetriesPerRequest: null, retryStrategy });
  redis.on("error", report).on("ready", () => {
    trouble = undefined;
  });
  // Something that is not Redis may accept the connection and never answer.
  const timer = setTimeout(() => {
    report(new Error("no answer"));
    redis.disconnect();
  }, 10_000);
  try {
    await redis.connect();
    await redis.select(settings.db);
  } catch (error) {
    redis.disconnect();
    throw failure(trouble ?? error);
  } finally {
    clearTimeout(timer);
  }
  isUp = true;
  return { bullmq, redis, address, report, failure };
}

/** The one clock that all machines share, in milliseconds. */
export async function redisTime(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return 1000 * Number(seconds) + Math.floor(Number(microseconds) / 1000);
}

/** Settles like `work`, or rejects as soon as `signal` aborts, since a command waits for as long as Redis is away. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}
