// inflate.ts, by the web's streams.
import type { Inflated } from "./inflate.js";

class Damage extends Error {}

export async function* inflate(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Inflated> {
  const chunks = packed[Symbol.asyncIterator]();
  let taken = 0;
  let hasInputFailed = false;
  const source = new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next().catch((error) => {
        hasInputFailed = true;
        throw error;
      });
      if (done) return controller.close();
      taken += value.length;
      controller.enqueue(value);
    },
    cancel: () => void chunks.return?.(),
  });
  const reader = source.pipeThrough<Uint8Array>(new DecompressionStream("gzip")).getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield { chunk: step.value, taken };
  } catch (error) {
    throw hasInputFailed ? error : new Damage((error as Error).message);
  } finally {
    reader.cancel().catch(() => {}); // It fails only as reading already has.
  }
}

export const isDamage = (error: unknown): error is Error => error instanceof Damage;
