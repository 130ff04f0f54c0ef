import { signal } from "@preact/signals";

const system = matchMedia("(prefers-color-scheme: dark)");

function chosen(): string | null {
  try {
    return localStorage.getItem("theme");
  } catch {
    // A page in another site's frame may have no storage.
    return null;
  }
}

export const dark = signal(false);

function apply(): void {
  const theme = chosen() ?? (system.matches ? "dark" : "light");
  document.documentElement.dataset.theme = theme;
  dark.value = theme === "dark";
}

export function toggleTheme(): void {
  localStorage.setItem("theme", dark.value ? "light" : "dark");
  apply();
}

/** A design token's present colour, for a canvas, which cannot read CSS. */
export function colour(token: string): string {
  const probe = document.body.appendChild(document.createElement("i"));
  probe.style.color = `var(${token})`;
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}

system.addEventListener("change", apply);
apply();
