/** What the server put in the page as JSON. */
export function pageData<T>(id = "page"): T {
  return JSON.parse(document.getElementById(id)?.textContent ?? "{}") as T;
}
