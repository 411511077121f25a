// A program in a link: #program=1.DATA, where 1 is the version and DATA is the UTF-8 text, deflated, in base64url.
// A browser does not send that part of an address to the server.

const PREFIX = "#program=";
const VERSION = "1";
export const MOST_BYTES = 1 << 20;

export async function encodeLink(text: string): Promise<string> {
  const plain = new Blob([text]);
  if (plain.size > MOST_BYTES) throw new Error("This program is too long for a link.");
  const packed = await new Response(plain.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `${PREFIX}${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Gives null if it unpacks to too much, which a few bytes can. */
async function unpack(data: string): Promise<string | null> {
  const bytes = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array>(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  for (let size = 0; size <= MOST_BYTES;) {
    const { done, value } = await reader.read();
    if (done) return text + decoder.decode();
    size += value.length;
    text += decoder.decode(value, { stream: true });
  }
  await reader.cancel();
  return null;
}

/** Gives undefined if the fragment carries no program, and throws, in words for the visitor, if it is a bad one. */
export async function decodeLink(fragment: string): Promise<string | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const damaged = new Error("This link is damaged, or was cut short. Ask for it again.");
  const [, version, data = ""] = /^(\d+)\.(.*)$/.exec(fragment.slice(PREFIX.length)) ?? [];
  if (version === undefined) throw damaged;
  if (version !== VERSION) throw new Error("This link was made by a later version of the playground.");
  const text = await unpack(data).catch(() => Promise.reject(damaged));
  if (text === null) throw new Error("The program in this link is too long to open.");
  return text.replace(/\r\n?/g, "\n");
}
