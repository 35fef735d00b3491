// What the page remembers over a reload. A browser may refuse it the storage.

export function recall(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(`sd-logic ${key}`) ?? "null");
  } catch {
    return null;
  }
}

export function remember(key: string, value: unknown): void {
  try {
    localStorage.setItem(`sd-logic ${key}`, JSON.stringify(value));
  } catch {
    // The choice then lasts until the next reload.
  }
}
