// What the pages remember in this tab. It belongs to whoever is signed in, so the next person at the computer finds none of it.

const ours = "flsusers.console.";

/** The id of whoever is signed in. It is empty on the pages that anyone may open. */
export const viewer = document.querySelector("main")?.dataset.viewer ?? "";

const prefix = `${ours}${viewer}.`;

export function recall<T>(name: string): T | undefined {
  const stored = sessionStorage.getItem(prefix + name);
  return stored ? (JSON.parse(stored) as T) : undefined;
}

export function remember(name: string, value: unknown): void {
  sessionStorage.setItem(prefix + name, JSON.stringify(value));
}

export function forget(name: string): void {
  sessionStorage.removeItem(prefix + name);
}

function keysStartingWith(start: string): string[] {
  return Object.keys(sessionStorage).filter((key) => key.startsWith(start));
}

/** Lists the viewer's names that start so. */
export function namesStartingWith(start: string): string[] {
  return keysStartingWith(prefix + start).map((key) => key.slice(prefix.length));
}

/** Drops what others have left, and what was typed before the sign-in. */
export function forgetOthers(): void {
  for (const key of keysStartingWith(ours)) {
    if (viewer && !key.startsWith(prefix)) sessionStorage.removeItem(key);
  }
}

export function forgetAll(): void {
  for (const key of keysStartingWith(ours)) sessionStorage.removeItem(key);
}
