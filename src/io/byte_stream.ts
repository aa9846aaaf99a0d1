/** Reads a binary file front to back, holding one chunk of it at a time. */
import { requireMemory } from "../memory.ts";
import { fileError } from "./file_errors.ts";
import { requireSize } from "./input_file.ts";

/** The kinds of binary number, by NumPy's names: signed, unsigned or floating, and the count of bytes. */
export const GETTERS = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => view.getFloat16(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
} satisfies Record<string, (view: DataView, at: number, little: boolean) => number>;

/** A kind of binary number. */
export type NumberType = keyof typeof GETTERS;

/** Whether `ByteStream.numbers` reads this kind. */
export function isNumberType(name: string): name is NumberType {
  return Object.hasOwn(GETTERS, name);
}

/** The bytes of one number. */
export function sizeOf(type: NumberType): number {
  return Number(type[1]);
}

/** A view of exactly these bytes. */
export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** Bytes as text, one character each. */
export function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

const BLOCK_NUMBERS = 2 ** 15;

/** A position in a stream of bytes. Running out of them is an `InputError` that says the file is cut short. */
export class ByteStream {
  /** The number of bytes taken. */
  position = 0;
  readonly #chunks: AsyncIterator<Uint8Array>;
  #rest: Uint8Array = new Uint8Array(0);

  /** `path` names the file in messages. */
  constructor(readonly path: string, chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** Whether no byte is left. */
  async atEnd(): Promise<boolean> {
    while (this.#rest.length === 0) {
      const { done, value } = await this.#chunks.next();
      if (done) return true;
      this.#rest = value;
    }
    return false;
  }

  /** The next `count` bytes, in pieces that are each valid until the next is asked for. */
  async *pieces(count: number): AsyncGenerator<Uint8Array, void> {
    requireSize(this.path, count);
    for (const end = this.position + count; this.position < end;) {
      if (await this.atEnd()) throw fileError(this.path, "The file is cut short. Save or copy it again.");
      const piece = this.#rest.subarray(0, end - this.position);
      this.#rest = this.#rest.subarray(piece.length);
      this.position += piece.length;
      yield piece;
    }
  }

  /** A copy of the next few bytes. */
  async take(count: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(count);
    let at = 0;
    for await (const piece of this.pieces(count)) {
      bytes.set(piece, at);
      at += piece.length;
    }
    return bytes;
  }

  /** Passes over all before `position`. */
  async skipTo(position: number): Promise<void> {
    for await (const _ of this.pieces(position - this.position));
  }

  /** Passes over all that is left, which makes a packed stream check its sum. */
  async skipAll(): Promise<void> {
    while (!await this.atEnd()) await this.skipTo(this.position + this.#rest.length);
  }

  /** The next `count` numbers. The system gives the array its memory only as the file fills it. */
  async numbers(type: NumberType, count: number, little: boolean): Promise<Float64Array> {
    requireMemory(`${this.path}: An array`, count, () => "Check the file, or save a sparse matrix.");
    const numbers = new Float64Array(count), size = sizeOf(type), get = GETTERS[type];
    for (let k = 0; k < count;) {
      const view = viewOf(await this.take(Math.min(count - k, BLOCK_NUMBERS) * size));
      for (let at = 0; at < view.byteLength; at += size) numbers[k++] = get(view, at, little);
    }
    return numbers;
  }
}
