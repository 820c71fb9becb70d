import { type Chunks, host } from "../../base/host.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { CHUNK_BYTES } from "./chunks.js";

/** A parser of bytes that takes whole records, such as lines, and leaves a cut one for the next call. */
export interface RecordParser {
  /** What a record is called, for the message about one that is too long. */
  readonly record: string;
  /** Returns how many bytes it has used. At least 64 bytes after `end` are its to overwrite. */
  consume(bytes: Uint8Array, end: number, isLast: boolean): number;
  allocate?(length: number): Uint8Array;
}

export async function feed(chunks: Chunks, consumer: RecordParser): Promise<void> {
  const allocate = (length: number): Uint8Array => consumer.allocate?.(length) ?? new Uint8Array(length);
  let window = allocate(1024);
  let filled = 0;
  let retryAt = 0;
  for await (const chunk of chunks) {
    if (filled + chunk.length + 64 > window.length) {
      const larger = allocate(2 * (filled + chunk.length + 64));
      host.copyBytes(window.subarray(0, filled), larger, 0);
      window = larger;
    }
    host.copyBytes(chunk, window, filled);
    filled += chunk.length;
    if (filled < retryAt) continue;
    const used = consumer.consume(window, filled, false);
    window.copyWithin(0, used, filled);
    filled -= used;
    if (filled > LIMITS.lineBytes) {
      throw pastLimit(
        `too many bytes in one ${consumer.record}`,
        LIMITS.lineBytes,
        "check that this is the right file",
      );
    }
    // A long record is tried again only when there is twice as much of it, which keeps the time linear.
    retryAt = filled > CHUNK_BYTES / 64 ? 2 * filled : 0;
  }
  consumer.consume(window, filled, true);
}
