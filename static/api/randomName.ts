/** `crypto.randomUUID` needs HTTPS, which a classroom network does not have. */
export function randomName(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(8)), (byte) => (byte % 36).toString(36)).join("");
}
