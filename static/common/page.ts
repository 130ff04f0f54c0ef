/** What the server put in the page as JSON. */
export function pageData<T>(id = "page"): T {
  return JSON.parse(document.getElementById(id)?.textContent ?? "{}") as T;
}

/** `crypto.randomUUID` needs HTTPS, which a classroom network does not have. */
export function randomName(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(8)), (byte) => (byte % 36).toString(36)).join("");
}
