// Reads the page's binary sections, as `src/picture/page/section.rs` writes them.

const DECODER = new TextDecoder("utf-8", { ignoreBOM: true });

export class Reader {
  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.at = 0;
  }

  /**
   * Unpacks a section, and frees its text.
   * @param {string} name
   */
  static async of(name) {
    const holder = document.getElementById(`data-${name}`);
    if (!holder) throw new Error("its file is incomplete");
    const packed = fromBase64(holder.textContent ?? "");
    holder.remove();
    const stream = new Response(packed).body?.pipeThrough(new DecompressionStream("deflate"));
    return new Reader(new Uint8Array(await new Response(stream).arrayBuffer()));
  }

  /** A number in LEB128. */
  count() {
    let count = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++];
      count |= (byte & 0x7f) << shift;
      if (!(byte & 0x80)) return count >>> 0;
    }
  }

  /** A signed number in zigzag order. */
  step() {
    const count = this.count();
    return (count >>> 1) ^ -(count & 1);
  }

  real() {
    this.at += 4;
    return this.view.getFloat32(this.at - 4, true);
  }

  /** @param {number} length */
  take(length) {
    this.at += length;
    return this.bytes.slice(this.at - length, this.at);
  }
}

/** @param {string} text */
function fromBase64(text) {
  // Newer browsers do this many times faster themselves.
  const { fromBase64 } = /** @type {{fromBase64?: (text: string) => Uint8Array<ArrayBuffer>}} */ (
    Uint8Array
  );
  if (fromBase64) return fromBase64(text);
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}

/** Texts that each end in a zero byte. They stay bytes, which take a fraction of strings' memory. */
export class Texts {
  /**
   * @param {Uint8Array} bytes
   * @param {number} length
   */
  constructor(bytes, length) {
    this.bytes = bytes;
    this.length = length;
    this.starts = new Uint32Array(length + 1);
    for (let at = 0, text = 0; at < bytes.length; at++) {
      if (bytes[at] === 0) this.starts[++text] = at + 1;
    }
  }

  /** @param {number} place */
  get(place) {
    return DECODER.decode(this.bytes.subarray(this.starts[place], this.starts[place + 1] - 1));
  }

  /**
   * Those from `first` to before `end`, with their zeros.
   * @param {number} first
   * @param {number} end
   */
  joined(first, end) {
    return DECODER.decode(this.bytes.subarray(this.starts[first], this.starts[end]));
  }
}
